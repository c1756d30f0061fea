package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.Modality;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentsTest {
  private static final Scenario CALM = Scenario.seeded(7).variability(0);
  private static final Scenario PAUSE = CALM.with(Episode.pause(30, 8));

  private static Bench read(List<Delivery> all) {
    return new Bench(Map.of()).read(all, -1).idle(3);
  }

  private static Sender ecgOf(Scenario scenario, double seconds) {
    return Sender.of(scenario, seconds).drop(one -> !one.is(Modality.ECG));
  }

  private static String firstId(Sender sender) {
    return read(sender.deliveries()).incidents.get(0).getIncidentId();
  }

  private static IncidentRecord last(Bench bench) {
    return bench.incidents.get(bench.incidents.size() - 1);
  }

  private static Delivery profile(UnaryOperator<PatientProfile.Builder> change, double seconds) {
    return Sender.profile(change.apply(PatientProfile.newBuilder().setPatientId("p")), seconds);
  }

  @Test
  void pausesAreOneIncidentWithTheLongestOnesTrueLength() {
    Scenario pauses =
        CALM.with(Episode.pause(30, 4.5), Episode.pause(90, 7), Episode.pause(150, 5));
    double[] beats = pauses.start().beatTimes(0, 200);
    double longest =
        IntStream.range(1, beats.length)
            .mapToDouble(i -> beats[i] - beats[i - 1])
            .max()
            .orElseThrow();

    Bench bench = read(ecgOf(pauses, 200).deliveries());

    assertThat(bench.incidents).extracting("incidentId").containsOnly(last(bench).getIncidentId());
    assertThat(bench.incidents)
        .extracting("alertId")
        .containsExactlyElementsOf(
            bench.records(Topic.ALERTS, AlertRecord.class).stream()
                .map(AlertRecord::getAlertId)
                .toList());
    assertThat(last(bench))
        .extracting("type", "alerts", "active", "calling", "calls", "endReason")
        .containsExactly("ASYSTOLE", 3, false, true, 1, "RECOVERED");
    assertThat(last(bench).getLongestS()).isCloseTo(longest, within(0.05));
  }

  @Test
  void anEmergencyThatHasPassedCallsAgainUntilItIsAcknowledged() {
    Sender sender = ecgOf(PAUSE, 1000);
    String id = firstId(sender);

    Bench bench =
        read(
            sender.with(
                Sender.acknowledgement(id, 700),
                Sender.acknowledgement(id, 710),
                Sender.acknowledgement("another", 720)));

    assertThat(bench.incidents)
        .extracting("state")
        .containsExactly("OPENED", "UPDATED", "ESCALATED", "ESCALATED", "ACKNOWLEDGED", "CLOSED");
    assertThat(Sender.seconds(bench.incidents.get(2).getTime())).isCloseTo(334, within(2.0));
    assertThat(last(bench).getAcknowledgedBy()).isEqualTo("nurse");
    assertThat(Sender.seconds(last(bench).getAcknowledgedTime())).isEqualTo(700);
    assertThat(bench.rejections).containsExactly(RejectReason.UNKNOWN_INCIDENT);
  }

  @Test
  void aGraverAlertAfterAnAcknowledgementCallsAgain() {
    Sender sender = ecgOf(CALM.heartRate(45).with(Episode.pause(120, 8)), 150);
    Delivery limit = profile(p -> p.setHeartRateLowBpm(50.0), -5);
    String id = read(sender.with(limit)).incidents.get(0).getIncidentId();

    Bench bench = read(sender.with(limit, Sender.acknowledgement(id, 100)));

    assertThat(bench.incidents)
        .extracting("state", "type", "calling")
        .containsSubsequence(
            tuple("OPENED", "HEART_RATE_LOW", true),
            tuple("ACKNOWLEDGED", "HEART_RATE_LOW", false),
            tuple("ESCALATED", "ASYSTOLE", true));
    assertThat(last(bench))
        .extracting("incidentId", "priority", "acknowledgedBy")
        .containsExactly(id, "HIGH", null);
  }

  @Test
  void anEmergencyThatGoesOnAfterAnAcknowledgementCallsAgain() {
    Sender sender = ecgOf(CALM.heartRate(30), 720);

    Bench bench = read(sender.with(Sender.acknowledgement(firstId(sender), 100)));

    assertThat(last(bench))
        .extracting("state", "active", "calls")
        .containsExactly("ESCALATED", true, 2);
    assertThat(Sender.seconds(last(bench).getTime())).isCloseTo(700, within(3.0));
  }

  @Test
  void eachEndHasItsReason() {
    Sender fast = ecgOf(CALM.heartRate(105), 100);
    Delivery limit = profile(p -> p.setHeartRateHighBpm(100.0), -5);
    List<MutedAlert> mute =
        List.of(new MutedAlert("HEART_RATE_HIGH", Sender.START.plusSeconds(900)));
    Map<String, List<Delivery>> ways =
        Map.of(
            "MUTED",
                fast.with(limit, profile(p -> p.setHeartRateHighBpm(100.0).setMuted(mute), 80)),
            "LIMIT_CHANGED", fast.with(limit, profile(p -> p.setHeartRateHighBpm(130.0), 80)),
            "DISCHARGED", fast.with(limit, profile(p -> p.setDischarged(true), 80)),
            "SIGNAL_LOST", fast.with(limit));

    ways.forEach(
        (reason, all) ->
            assertThat(read(all).idle(90_000).incidents)
                .filteredOn("type", "HEART_RATE_HIGH")
                .last()
                .extracting("state", "endReason")
                .containsExactly("CLOSED", reason));
  }

  @ParameterizedTest
  @CsvSource({"36", "51", "70"})
  void aRestoreChangesNoIncident(int restoreAt) {
    Sender sender = ecgOf(PAUSE.with(Episode.pause(80, 8)), 100);
    List<Delivery> all = sender.with(Sender.acknowledgement(firstId(sender), 50.5));

    assertThat(new Bench(Map.of()).read(all, restoreAt).idle(3).incidents)
        .hasSize(6)
        .isEqualTo(read(all).incidents);
  }
}
