package dev.latido.pipeline.aggregate;

import static dev.latido.pipeline.patient.Sender.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.GraphRun;
import dev.latido.pipeline.patient.Sender;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Spread;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AggregatesTest {
  private static final int PATIENTS = 9;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void cohortsEqualADirectComputationOverTheMinutesWithLateData(int parallelism) throws Exception {
    GraphRun run = GraphRun.of(ward(), parallelism, Map.of("aggregates.revisable-for", "1h"));
    Map<String, AggregateRecord> latest = new TreeMap<>();
    for (OutputMessage message : run.output()) {
      if (message.topic() == Topic.AGGREGATES) {
        AggregateRecord record = SingleObject.decode(message.value(), AggregateRecord.class);
        AggregateRecord before = latest.put(message.key(), record);
        assertThat(record.getRevision()).isEqualTo(before == null ? 0 : before.getRevision() + 1);
      }
    }
    List<AggregateRecord> minutes =
        latest.values().stream().filter(r -> r.getCohort() == null).toList();
    for (AggregateRecord minute : minutes) {
      assertMatchesItsVitals(minute, run);
    }
    List<AggregateRecord> placed =
        minutes.stream().filter(minute -> minute.getPatientId().startsWith("p")).toList();
    List<AggregateRecord> cohorts =
        latest.values().stream().filter(r -> r.getCohort() != null).toList();
    cohorts.forEach(cohort -> assertMatchesItsMinutes(cohort, placed));

    AggregateRecord hour = latest.get("cohort/3600/" + START + "/all");
    assertThat(hour.getPatientsReporting()).isEqualTo(PATIENTS);
    assertThat(hour.getSpo2UnderLimitS()).isPositive();
    assertThat(hour.getUnplacedMinutes()).isEqualTo(minutes.size() - placed.size()).isPositive();
    assertThat(latest.get("cohort/3600/" + START + "/even").getPatientsReporting()).isEqualTo(5);
    assertThat(latest.get("cohort/60/" + START.plusSeconds(60) + "/all").getRevision())
        .isPositive();
    assertThat(latest.get("patient/60/" + START.plusSeconds(60) + "/p1").getRevision())
        .isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "40, 12, 96, 3, LOW_MEDIUM",
    "41, 20, 95, 2, LOW",
    "50.4, 11, 94, 3, LOW",
    "51, 9, 93, 3, LOW",
    "90, 21, 92, 4, LOW",
    "91, 24, 92, 5, MEDIUM",
    "110, 25, 100, 4, LOW_MEDIUM",
    "111, 8, 94, 6, MEDIUM",
    "130, 21, 91, 7, HIGH",
    "131, NaN, NaN, 3, LOW_MEDIUM"
  })
  void scoresNews2AtTheEdgesOfItsRanges(
      double pulse, double breaths, double spo2, int points, PartialNews2.Band band) {
    assertThat(PartialNews2.of(pulse, breaths, spo2).points()).isEqualTo(points);
    assertThat(PartialNews2.of(pulse, breaths, spo2).band()).isEqualTo(band);
  }

  /**
   * Every third patient goes offline and uploads later. Two more have clocks that fit no window.
   */
  private static List<InputMessage> ward() {
    List<InputMessage> all = new ArrayList<>();
    for (int i = 0; i < PATIENTS; i++) {
      Scenario scenario = Scenario.seeded(i).heartRate(45 + 12 * i).breathing(9 + 2 * i);
      Sender sender =
          new Sender(
              "p" + i, scenario.with(Episode.desaturation(50, 90, 99 - 2 * i)), 200, () -> 1);
      double back = 240 + 20 * i;
      if (i % 3 == 1) {
        sender.change(
            one -> one.seconds >= 75, one -> one.arrivalSeconds = back + one.seconds / 1e3);
      }
      sender.deliveries().forEach(delivery -> all.add(GraphRun.message(delivery)));
      if (i % 2 == 0) {
        var profile = PatientProfile.newBuilder().setPatientId("p" + i).setCohorts(List.of("even"));
        all.add(GraphRun.message(Sender.profile(profile, -5)));
      }
    }
    for (double shift : List.of(-7200.0, 2e9)) {
      Sender sender = new Sender("wrong" + shift, Scenario.seeded(1), 70, () -> 1);
      sender.change(any -> true, one -> one.shiftStamp(shift));
      sender.deliveries().forEach(delivery -> all.add(GraphRun.message(delivery)));
    }
    return all;
  }

  private static void assertMatchesItsVitals(AggregateRecord minute, GraphRun run)
      throws Exception {
    List<VitalsRecord> vitals =
        run.records(Topic.VITALS, VitalsRecord.class).stream()
            .filter(one -> one.getPatientId().equals(minute.getPatientId()))
            .filter(one -> holds(minute, one.getTime()))
            .toList();
    assertThat(minute.getReportedS()).isEqualTo(2L * vitals.size());
    for (Vital vital : Vital.ALL) {
      DoubleSummaryStatistics direct =
          vitals.stream()
              .map(one -> (Double) one.get(vital.field()))
              .filter(Objects::nonNull)
              .mapToDouble(Double::doubleValue)
              .summaryStatistics();
      Spread spread = (Spread) minute.get(vital.field());
      assertThat(spread == null).isEqualTo(direct.getCount() == 0);
      if (spread != null) {
        assertThat(spread.getMin()).isEqualTo(direct.getMin());
        assertThat(spread.getMean()).isCloseTo(direct.getAverage(), within(0.001));
        assertThat(spread.getMax()).isEqualTo(direct.getMax());
      }
    }
    assertThat(minute.getSpo2UnderLimitS())
        .isEqualTo(
            2
                * vitals.stream()
                    .filter(v -> v.getSpo2Percent() != null && v.getSpo2Percent() < 88)
                    .count());
    assertThat(minute.getAlerts())
        .isEqualTo(
            run.records(Topic.ALERTS, AlertRecord.class).stream()
                .filter(alert -> alert.getPatientId().equals(minute.getPatientId()))
                .filter(
                    alert -> alert.getState().equals("RAISED") && holds(minute, alert.getTime()))
                .count());
  }

  private static void assertMatchesItsMinutes(AggregateRecord cohort, List<AggregateRecord> all) {
    List<AggregateRecord> minutes =
        all.stream()
            .filter(minute -> holds(cohort, minute.getWindowStart()))
            .filter(m -> cohort.getCohort().equals("all") || m.getPatientId().matches("p[02468]"))
            .toList();
    long alerts = minutes.stream().mapToLong(AggregateRecord::getAlerts).sum();
    long seconds = minutes.stream().mapToLong(AggregateRecord::getReportedS).sum();
    assertThat(cohort.getAlerts()).isEqualTo(alerts);
    assertThat(cohort.getReportedS()).isEqualTo(seconds);
    assertThat(cohort.getPatientsReporting())
        .isEqualTo(
            minutes.stream()
                .filter(m -> m.getReportedS() > 0)
                .map(m -> m.getPatientId())
                .distinct()
                .count());
    if (seconds == 0) {
      return;
    }
    assertThat(cohort.getAlertsPerPatientHour())
        .isCloseTo(3600.0 * alerts / seconds, within(0.001));
    List<String> bands =
        minutes.stream()
            .map(AggregateRecord::getPartialNews2Band)
            .filter(Objects::nonNull)
            .toList();
    for (String band : List.of("low", "low_medium", "medium", "high")) {
      double share = 100.0 * bands.stream().filter(band::equalsIgnoreCase).count() / bands.size();
      assertThat((Double) cohort.get("partial_news2_" + band + "_percent"))
          .isCloseTo(share, within(0.001));
    }
    for (Vital vital : Vital.ALL) {
      double[] means =
          minutes.stream()
              .map(minute -> (Spread) minute.get(vital.field()))
              .filter(Objects::nonNull)
              .mapToDouble(Spread::getMean)
              .sorted()
              .toArray();
      Spread spread = (Spread) cohort.get(vital.field());
      assertThat(spread.getMean())
          .isCloseTo(Arrays.stream(means).average().orElseThrow(), within(0.001));
      Map.of("min", 0, "p05", 5, "p25", 25, "p50", 50, "p75", 75, "p95", 95, "max", 100)
          .forEach(
              (field, percent) -> {
                double direct = means[Math.max(0, (percent * means.length + 99) / 100 - 1)];
                assertThat(spread.get(field)).isEqualTo(Math.round(2 * direct) / 2.0);
              });
    }
  }

  private static boolean holds(AggregateRecord window, Instant time) {
    Instant start = window.getWindowStart();
    return !time.isBefore(start) && time.isBefore(start.plusSeconds(window.getWindowS()));
  }
}
