package dev.latido.cli.archive;

import static dev.latido.cli.archive.TestArchive.incident;
import static dev.latido.cli.archive.TestArchive.verdict;
import static dev.latido.cli.archive.TestArchive.vitals;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.latido.cli.Run;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.HrvRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.RhythmRecord;
import dev.latido.schema.VitalsRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The views over records that were made up, so that each figure can be worked out by hand. */
class SummariesTest {
  /** In Madrid this day has 23 hours, since the clocks go forward at 02:00. */
  private static final Instant MIDNIGHT = Instant.parse("2027-03-27T23:00:00Z");

  private static final int HOUR = 3600;

  @TempDir Path folder;

  private static Instant at(long second) {
    return MIDNIGHT.plusSeconds(second);
  }

  @Test
  void aDayFollowsItsZoneAndCountsEachMomentOnce() throws Exception {
    TestArchive archive = new TestArchive(folder, "Europe/Madrid");
    for (int second = -60; second < 23 * HOUR + 60; second += 2) {
      VitalsRecord row =
          vitals("p", at(second), second < 5 * HOUR ? 50 : 70, 96, second < 5 * HOUR ? 12 : 16);
      switch (Math.floorDiv(second, HOUR)) {
        case 10 -> {
          row.setHeartRateBpm(130.0);
          row.setActivityG(0.5);
        }
        case 12, 13 -> {
          row.setHeartRateBpm(null);
          row.setHeartRateReason(second < 13 * HOUR ? "SENSOR_OFF" : "POOR_SIGNAL");
          row.setSpo2Percent(null);
          row.setBreathsPerMin(null);
        }
        default -> {}
      }
      // Of these dips the first is too short and the second too shallow. The last spans two
      // minutes.
      for (int[] dip :
          new int[][] {
            {1000, 8, 88}, {2000, 40, 93}, {3000, 10, 91}, {4000, 30, 89}, {5036, 10, 88}
          }) {
        if (second >= dip[0] && second < dip[0] + dip[1]) {
          row.setSpo2Percent((double) dip[2]);
        }
      }
      archive.add("vitals", row);
      if (second >= 20 * HOUR && second < 20 * HOUR + 600) {
        archive.add("vitals", row);
      }
    }
    for (int minute = 1; minute <= 10 * 60; minute++) {
      for (String source : List.of("ECG", "PPG")) {
        double rmssd = source.equals("PPG") ? 99 : minute < 5 * 60 ? 40 : 10;
        archive.add(
            "hrv",
            HrvRecord.newBuilder()
                .setPatientId("p")
                .setTime(at(60L * minute))
                .setSource(source)
                .setCoveragePercent(100)
                .setIntervals(300)
                .setRmssdMs(rmssd)
                .build());
      }
    }
    RhythmRecord paused = verdict("p", at(30), "ECG", "OTHER");
    paused.setPauses(2);
    paused.setLongestPauseS(3.5);
    paused.setVentricularBeats(7);
    for (RhythmRecord row :
        List.of(
            verdict("p", at(0), "ECG", "ATRIAL_FIBRILLATION"),
            paused,
            verdict("p", at(35), "PPG", "ATRIAL_FIBRILLATION"),
            verdict("p", at(65), "PPG", "ATRIAL_FIBRILLATION"),
            verdict("p", at(90), "ECG", "UNREADABLE"))) {
      archive.add("rhythm", row);
    }
    for (int sequence : new int[] {1, 1, 2}) {
      archive.add("incidents", incident("p", "i", at(100), sequence));
    }
    archive.flush();

    ArrayNode days = archive.ask("FROM patient_days ORDER BY day");
    assertThat(days.findValuesAsText("day"))
        .containsExactly("2027-03-27", "2027-03-28", "2027-03-29");
    Map<String, Double> expected =
        new HashMap<>(
            Map.of(
                "worn_s",
                22.0 * HOUR,
                "readable_s",
                21.0 * HOUR,
                "heart_rate_lowest_bpm",
                50.0,
                "heart_rate_highest_bpm",
                130.0,
                "heart_rate_resting_bpm",
                50.0,
                "heart_rate_mean_bpm",
                (5 * 50 + 130 + 15 * 70) / 21.0,
                "spo2_mean_percent",
                96 - (8 * 8 + 40 * 3 + 10 * 5 + 30 * 7 + 10 * 8) / (21.0 * HOUR),
                "spo2_under_90_s",
                48.0,
                "desaturations_per_hour",
                3 / 21.0,
                "night_rmssd_ms",
                40.0));
    expected.putAll(
        Map.of(
            "breaths_mean_per_min",
            (5 * 12 + 16 * 16) / 21.0,
            "breaths_resting_per_min",
            16.0,
            "rhythm_readable_s",
            60.0,
            "fibrillation_s",
            30.0,
            "pauses",
            2.0,
            "longest_pause_s",
            3.5,
            "ventricular_beats",
            7.0,
            "incidents",
            1.0));
    expected.forEach(
        (column, value) ->
            assertThat(days.get(1).get(column).asDouble())
                .as(column)
                .isCloseTo(value, within(1e-9)));
    assertThat(days.get(1).get("steps").isNull()).isTrue();
    assertThat(days.get(0).get("heart_rate_resting_bpm").isNull()).isTrue();
    assertThat(archive.ask("FROM incidents")).hasSize(2);
  }

  @Test
  void aWindowShowsItsLastRevisionAndAPatientCountsInEachCohortOfTheDay() throws Exception {
    TestArchive archive = new TestArchive(folder, "UTC");
    for (int revision : new int[] {1, 2, 0}) {
      archive.add(
          "aggregates",
          AggregateRecord.newBuilder()
              .setCohort("all")
              .setWindowStart(MIDNIGHT)
              .setWindowS(60)
              .setRevision(revision)
              .setReportedS(2)
              .setSpo2UnderLimitS(0)
              .setAlerts(0)
              .build());
    }
    archive.join("moved", at(0), "east");
    archive.join("moved", at(24 * HOUR), "west");
    for (int day = -1; day <= 2; day++) {
      archive.add("vitals", vitals("moved", at(24L * HOUR * day), 60, 97, 12));
    }
    // A clock from before 1970 must not break the others' rows.
    archive.add("vitals", vitals("wrong", Instant.ofEpochSecond(-7), 60, 97, 12));
    archive.flush();
    assertThat(archive.ask("FROM aggregates").findValuesAsText("revision")).containsExactly("2");
    assertThat(
            archive
                .ask(
                    "SELECT cohort || day(day) AS row FROM cohort_days WHERE cohort <> 'all' ORDER BY day, cohort")
                .findValuesAsText("row"))
        .containsExactly("east26", "east27", "east28", "west28", "west29");
  }

  @Test
  void theManualsFiveQuestionsGetTheirAnswers() throws Exception {
    TestArchive archive = new TestArchive(folder, "UTC");
    for (int day = 0; day < 15; day++) {
      for (int second = 0; second < 720; second += 2) {
        Instant time = at(24L * HOUR * day + second);
        archive.add("vitals", vitals("steady", time, 80 + day % 3, 98, 22));
        archive.add("vitals", vitals("febrile", time, day == 14 ? 75 : 60, 96, 14));
        archive.add("vitals", vitals("breathless", time, 64, 90, day == 14 ? 21 : 15));
        if (day < 13) {
          archive.add("vitals", vitals("gone", time, 70, 97, 15));
        }
      }
      archive.add(
          "rhythm",
          verdict(
              "steady", at(24L * HOUR * day), "ECG", day < 3 ? "ATRIAL_FIBRILLATION" : "SINUS"));
      archive.add("rhythm", verdict("febrile", at(24L * HOUR * day), "ECG", "SINUS"));
    }
    IncidentRecord answered = incident("steady", "a", at(0), 2);
    answered.setAcknowledgedTime(at(90));
    for (IncidentRecord row :
        List.of(
            incident("steady", "a", at(0), 1), answered, incident("gone", "b", at(12 * HOUR), 1))) {
      archive.add("incidents", row);
    }
    archive.join("breathless", at(0), "copd");
    archive.flush();

    String manual = Files.readString(Run.ROOT.resolve("docs/history.md"));
    assertThat(
            Pattern.compile("(?s)```sql\n(.*?)```")
                .matcher(manual)
                .results()
                .map(query -> Run.ok("query", "--archive", folder, query.group(1)).out()))
        .containsExactly(
            "patient_id,day,more_bpm,more_breaths\nbreathless,2027-04-10,0,6\nfebrile,2027-04-10,15,0\n",
            "patient_id,burden_percent\nsteady,20\n",
            "patient_id,lately_s,before_s\ngone,720,2160\n",
            "shift,incidents,acknowledged,median_wait_s\nday,1,0,\nnight,1,1,90\n",
            "cohort,patients,resting_bpm,spo2_percent\nall,3,75,96\ncopd,1,64,90\n");
  }
}
