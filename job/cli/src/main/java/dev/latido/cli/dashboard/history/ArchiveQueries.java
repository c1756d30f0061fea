package dev.latido.cli.dashboard.history;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.sql.Answers;
import dev.latido.cli.sql.Database;
import dev.latido.cli.sql.Tables;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.Micros;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Answers the page from an archive, one question at a time. Thread-safe. */
@API(status = API.Status.INTERNAL)
public final class ArchiveQueries {
  private static final int MOST_TRIES = 5;
  private static final Duration COHORT_REACH = Duration.ofDays(28);

  /** An incident's alerts and last records may lie this far outside the time that is shown. */
  private static final Duration MARGIN = Duration.ofHours(3);

  // $1 is the patient, $2 and $3 bound the time, and $4 is the width of a bin.
  private static final String BINS =
      """
      SELECT make_timestamptz($2 + ((micros - $2) // $4 + 1) * $4) AS time, $4 // 1000000 AS window_s, %s
      FROM (SELECT *, %s AS micros FROM %s WHERE patient_id = $1) WHERE micros >= $2 AND micros < $3
      GROUP BY 1 ORDER BY 1""";

  private static final String MIDDLE = "epoch_us(parts.middle(time, window_s))";

  private static final String VITALS =
      BINS.formatted(
          Stream.of("heart_rate_bpm", "spo2_percent", "breaths_per_min")
              .map("{min: min(%1$s), mean: round(avg(%1$s), 1), max: max(%1$s)} AS %1$s"::formatted)
              .collect(Collectors.joining(", ")),
          "epoch_us(time)",
          "vitals");

  private static final String RHYTHM =
      BINS.formatted(
          """
          sum(window_s) AS readable_s, sum(window_s * (rhythm = 'ATRIAL_FIBRILLATION')::INTEGER) AS fibrillation_s,
          sum(ventricular_beats) AS ventricular_beats, sum(supraventricular_beats) AS supraventricular_beats""",
          MIDDLE,
          "parts.verdicts");

  private static final String ACTIVITY = BINS.formatted("sum(steps) AS steps", MIDDLE, "activity");

  private static final String INCIDENTS =
      """
      SELECT *, count(*) OVER () AS in_all FROM (
        SELECT *, first_value(alert_id) OVER (PARTITION BY incident_id, type ORDER BY sequence) AS gravest_alert_id
        FROM incidents WHERE patient_id = $1
        QUALIFY row_number() OVER (PARTITION BY incident_id ORDER BY sequence DESC) = 1)
      WHERE epoch_us(opened) < $3 AND (epoch_us(time) >= $2 OR state <> 'CLOSED')
      ORDER BY list_position(['HIGH', 'MEDIUM', 'LOW'], priority), kind, opened LIMIT 200""";

  private static final String DAYS =
      "FROM patient_days WHERE patient_id = $1 AND day BETWEEN $2 AND $3 ORDER BY day";

  private static final String ALERT =
      "FROM alerts WHERE patient_id = $1 AND alert_id = $2 AND state = 'RAISED'";

  private static final String COHORT_HOURS =
      "FROM aggregates WHERE cohort = $1 AND window_s = 3600 AND epoch_us(window_start) >= $2 ORDER BY window_start LIMIT 1000";

  private interface Question {
    void answer(Database database, ObjectNode into) throws SQLException;
  }

  private final Path folder;
  private final LatidoSettings settings;

  public ArchiveQueries(Path folder, LatidoSettings settings) {
    this.folder = folder;
    this.settings = settings;
  }

  public ZoneId zone() {
    return settings.archive().zone();
  }

  /** A patient's trends, incidents and daily summaries. */
  public ObjectNode patient(String id, TimeSpan span) {
    List<Object> bins =
        List.of(id, Micros.of(span.from()), Micros.of(span.to()), 1000 * span.step().toMillis());
    List<Object> days =
        List.of(
            id,
            LocalDate.ofInstant(span.from(), zone()),
            LocalDate.ofInstant(span.to().minusSeconds(1), zone()));
    return ask(
        span.from(),
        span.to(),
        (database, json) -> {
          json.put("zone", zone().getId())
              .put("from", span.from().toString())
              .put("to", span.to().toString())
              .put("step_s", span.step().toSeconds());
          json.set("vitals", rows(database, VITALS, bins));
          json.set("rhythm", rows(database, RHYTHM, bins));
          json.set("activity", rows(database, ACTIVITY, bins));
          json.set("days", rows(database, DAYS, days));
          ArrayNode incidents = rows(database, INCIDENTS, bins.subList(0, 3));
          json.put("incident_count", incidents.path(0).path("in_all").asLong())
              .set("incidents", incidents);
        });
  }

  /** The record that raised an alert, with its waveforms. */
  public ObjectNode alert(String patientId, String alertId, TimeSpan span) {
    return ask(
        span.from(),
        span.to(),
        (database, json) ->
            json.set("alert", rows(database, ALERT, List.of(patientId, alertId)).get(0)));
  }

  /** A cohort's hours in the last four weeks. */
  public ObjectNode cohort(String name, Instant now) {
    Instant from = now.minus(COHORT_REACH);
    return ask(
        from,
        now,
        (database, json) ->
            json.set("windows", rows(database, COHORT_HOURS, List.of(name, Micros.of(from)))));
  }

  private static ArrayNode rows(Database database, String sql, List<?> parameters)
      throws SQLException {
    return database.query(sql, parameters, Answers::toJson).orElseThrow();
  }

  private synchronized ObjectNode ask(Instant from, Instant to, Question question) {
    LocalDate first = LocalDate.ofInstant(from.minus(MARGIN), ZoneOffset.UTC);
    LocalDate last = LocalDate.ofInstant(to.plus(MARGIN), ZoneOffset.UTC);
    for (int tries = 1; ; tries++) {
      ObjectNode json = JsonNodeFactory.instance.objectNode();
      try (Database database = new Database(Tables.ofArchive(folder, settings, first, last))) {
        question.answer(database, json);
        return json;
      } catch (IOException | SQLException e) {
        if (tries == MOST_TRIES
            || !(e instanceof SQLException failure && Database.lostAFile(failure))) {
          return json.removeAll().put("problem", "The archive cannot be read: " + e.getMessage());
        }
      }
    }
  }
}
