package dev.latido.cli.dashboard.web;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.dashboard.cohort.Cohorts;
import dev.latido.cli.dashboard.feed.FeedStatus;
import dev.latido.cli.dashboard.history.ArchiveQueries;
import dev.latido.cli.dashboard.history.TimeSpan;
import dev.latido.cli.dashboard.signal.Watches;
import dev.latido.cli.dashboard.ward.Patients;
import dev.latido.cli.health.JobHealth;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the page polls. Each answer has a bounded size, and says how far it can be trusted. */
public record Api(
    Patients patients,
    Watches watches,
    Cohorts cohorts,
    Supplier<FeedStatus> feeds,
    @Nullable JobHealth health,
    @Nullable ArchiveQueries archive) {
  /** Without a word on the job's health, and without a history. */
  public Api(Patients patients, Watches watches, Cohorts cohorts, Supplier<FeedStatus> feeds) {
    this(patients, watches, cohorts, feeds, null, null);
  }

  ObjectNode answer(String name, Context request) {
    ObjectNode json =
        switch (name) {
          case "ward" ->
              patients.page(
                  text(request, "search"),
                  text(request, "cohort"),
                  (int) Math.min(number(request, "page"), 1_000_000));
          case "patient" -> patient(text(request, "id"), number(request, "cursor"));
          case "incidents" -> patients.incidents(text(request, "cohort"));
          case "evidence" -> evidence(text(request, "id"));
          case "population" ->
              cohorts.json(text(request, "cohort"), text(request, "by").equals("hour"));
          case "status" -> JsonNodeFactory.instance.objectNode();
          case "history", "history-alert", "history-cohort" -> history(name, request);
          default -> throw new NotFoundResponse();
        };
    FeedStatus status = feeds.get();
    json.putObject("status")
        .put("now_ms", System.currentTimeMillis())
        .put("feed", status.state().name())
        .put("problem", status.problem())
        .put("unreadable", status.unreadable())
        .setAll(patients.summary());
    if (health != null) {
      JobHealth.Verdict verdict = health.judge(Instant.now());
      json.withObjectProperty("status")
          .put("job", verdict.state().name())
          .put("job_cause", verdict.cause());
    }
    return json;
  }

  private ObjectNode patient(String id, long cursor) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    patients
        .patient(id)
        .ifPresent(
            patient -> {
              json.set("patient", patient);
              json.set("signals", watches.since(id, cursor, Instant.now()).orElse(null));
            });
    return json;
  }

  private ObjectNode history(String name, Context request) {
    if (archive == null) {
      return JsonNodeFactory.instance
          .objectNode()
          .put("problem", "This ward keeps no history. Whoever runs Latido can switch it on.");
    }
    Instant now = Instant.now();
    if (name.equals("history-cohort")) {
      return archive.cohort(text(request, "cohort"), now);
    }
    LocalDate day = date(request).orElse(LocalDate.ofInstant(now, archive.zone()));
    TimeSpan span =
        TimeSpan.of(text(request, "span"), day, archive.zone(), now)
            .orElseThrow(() -> new BadRequestResponse("span must be hours, night, day or week"));
    return name.equals("history")
        ? archive.patient(text(request, "id"), span).put("day", day.toString())
        : archive.alert(text(request, "id"), text(request, "alert"), span);
  }

  private static Optional<LocalDate> date(Context request) {
    String text = text(request, "day");
    try {
      // Four digits of a year are all that the archive has.
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(LocalDate.parse(text.length() == 10 ? text : ""));
    } catch (DateTimeParseException e) {
      throw new BadRequestResponse("day must be a date such as 2027-01-31");
    }
  }

  private ObjectNode evidence(String alertId) {
    return JsonNodeFactory.instance
        .objectNode()
        .set("alert", patients.evidence(alertId).orElse(null));
  }

  private static String text(Context request, String name) {
    return Objects.requireNonNullElse(request.queryParam(name), "");
  }

  private static long number(Context request, String name) {
    String text = text(request, name);
    if (!text.matches("\\d{0,18}")) {
      throw new BadRequestResponse(name + " must be a whole number");
    }
    return text.isEmpty() ? 0 : Long.parseLong(text);
  }
}
