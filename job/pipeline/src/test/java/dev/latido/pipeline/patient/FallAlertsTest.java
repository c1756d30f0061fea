package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.DeviceState;
import dev.latido.schema.Modality;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.TopicSpec;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The extension {@code activity} within a patient's session: from chunks to incidents. */
class FallAlertsTest {
  private static final Scenario CALM = Scenario.seeded(5);

  /** The blow comes at 20.7 s, and the patient is up at 123 s. */
  private static final Scenario FALLS =
      CALM.with(Episode.walking(5, 14, 100), Episode.fall(20, 100, 4));

  private static final Map<String, String> OFF = Map.of("extensions.activity.enabled", "false");

  private static Sender accelerometer(Scenario scenario, double seconds) {
    return Sender.of(scenario, seconds).drop(one -> !one.is(Modality.ACCELEROMETER));
  }

  private static Bench run(List<Delivery> deliveries) {
    return new Bench(Map.of()).read(deliveries, -1).idle(10);
  }

  private static Delivery status(Sender sender, double seconds, DeviceState state) {
    return Sender.status(sender.sent.get(0).chunk.getDeviceId(), seconds, state, null);
  }

  private static List<String> activity(Bench bench) throws BadRecordException {
    TopicSpec topic =
        LatidoSettings.of(Map.of()).topics().stream()
            .filter(one -> one.name().equals("activity"))
            .findAny()
            .orElseThrow();
    List<String> rows = new ArrayList<>();
    for (OutputMessage message : bench.messages) {
      if (message.topicName().equals(topic.name())) {
        GenericRecord row = (GenericRecord) topic.decode(message.value());
        rows.add(
            "%s at %s: %s steps, rest %s"
                .formatted(
                    row.get("window_s"),
                    Sender.seconds((Instant) row.get("time")),
                    row.get("steps"),
                    row.get("rest_s")));
      }
    }
    return rows;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFallIsAHighIncidentWithinFiveSecondsAndClearsOnceThePatientIsUp(boolean withHeart) {
    Sender sender = withHeart ? Sender.of(FALLS, 140) : accelerometer(FALLS, 140);
    List<Delivery> all = sender.deliveries();
    Bench early =
        new Bench(Map.of())
            .read(all.stream().filter(one -> one.arrivalMillis() <= Sender.millis(25)).toList(), -1)
            .idle(0.1);
    assertThat(early.raised()).containsExactly("FALL");
    assertThat(early.incidents)
        .extracting("state", "type", "priority", "calling")
        .containsExactly(tuple("OPENED", "FALL", "HIGH", true));

    Bench bench = run(all);
    AlertRecord raised = bench.alerts("FALL").get(0);
    assertThat(raised.getKind()).isEqualTo("PHYSIOLOGICAL");
    assertThat(raised.getValue()).isCloseTo(4, within(0.2));
    assertThat(Sender.seconds(raised.getOnset())).isCloseTo(20.7, within(0.1));
    assertThat(bench.raised()).containsExactly("FALL", "STILL_AFTER_FALL");
    assertThat(bench.times("FALL")[1]).isBetween(123.0, 130.0);
    assertThat(bench.times("STILL_AFTER_FALL")[1]).isEqualTo(bench.times("FALL")[1]);
  }

  @Test
  void lyingStillCallsAgainAlsoAfterAnAcknowledgementAndSoDoesAnotherFall() {
    Sender sender = accelerometer(FALLS.with(Episode.fall(150, 100, 3)), 160);
    String id = run(sender.deliveries()).incidents.get(0).getIncidentId();
    Bench bench = run(sender.with(Sender.acknowledgement(id, 30), Sender.acknowledgement(id, 90)));
    assertThat(bench.incidents).extracting("incidentId", "type").containsOnly(tuple(id, "FALL"));
    assertThat(bench.incidents)
        .map(one -> one.getState() + " " + one.getCalls() + " " + one.getCalling())
        .containsExactly(
            "OPENED 1 true",
            "ACKNOWLEDGED 1 false",
            "ESCALATED 2 true",
            "ACKNOWLEDGED 2 false",
            "UPDATED 2 false",
            "CLOSED 2 false",
            "OPENED 3 true");
    assertThat(Sender.seconds(bench.incidents.get(2).getTime())).isBetween(80.7, 85.0);
  }

  @Test
  void somebodyWhoSoonGetsUpIsCalledForOnce() {
    Bench bench = run(accelerometer(CALM.with(Episode.fall(20, 20, 4)), 120).deliveries());
    assertThat(bench.raised()).containsExactly("FALL");
    assertThat(bench.times("FALL")).hasSize(2);
  }

  @Test
  void shakingOnTheFloorIsNotGettingUp() {
    Bench bench =
        run(
            accelerometer(CALM.with(Episode.fall(20, 100, 4), Episode.running(26, 60, 170)), 100)
                .deliveries());
    assertThat(bench.times("FALL")).hasSize(1);
  }

  @Test
  void aFallOutlastsABreakInTheStreamAndARestore() {
    List<Delivery> all = accelerometer(FALLS, 140).drop(one -> one.within(30, 70)).deliveries();
    for (int restoreAt : new int[] {21, 23, 29, 50, 85}) {
      Bench bench = new Bench(Map.of()).read(all, restoreAt).idle(10);
      assertThat(bench.times("FALL")).hasSize(2);
      assertThat(bench.times("FALL")[1]).isBetween(123.0, 130.0);
    }
  }

  @Test
  void aFallInADevicesLastMomentsIsStillRaised() {
    assertThat(run(accelerometer(FALLS, 22.8).deliveries()).raised()).containsExactly("FALL");
  }

  @ParameterizedTest
  @CsvSource({"10, 200", "20.5, 200", "10, 21.5"})
  void aDeviceThatIsNotWornCannotFall(double offSeconds, double onSeconds) {
    Sender sender = accelerometer(FALLS, 100);
    Bench bench =
        run(
            sender.with(
                status(sender, offSeconds, DeviceState.NOT_WORN),
                status(sender, onSeconds, DeviceState.WORN)));
    assertThat(bench.raised()).contains("DEVICE_NOT_WORN").noneMatch(type -> type.contains("FALL"));
  }

  @ParameterizedTest
  @CsvSource({"LEAD_OFF, 123, 130", "NOT_WORN, 30, 33"})
  void aFallEndsWhenTheDeviceComesOffButNotWhenALeadDoes(
      DeviceState state, double from, double to) {
    Sender sender =
        Sender.of(FALLS.with(Episode.leadOff(30, 200)), 140).drop(one -> one.is(Modality.PPG));
    Bench bench = run(sender.with(status(sender, 30, state)));
    assertThat(bench.times("FALL")).hasSize(2);
    assertThat(bench.times("FALL")[1]).isBetween(from, to);
  }

  @Test
  void anAccelerometerThatLagsTheHeartStillShowsAFall() {
    Sender sender =
        Sender.of(FALLS, 140)
            .change(
                one -> one.is(Modality.ACCELEROMETER) && one.seconds > 10,
                one -> one.arrivalSeconds += 6);
    Bench bench = run(sender.deliveries());
    assertThat(bench.raised()).containsSubsequence("FALL", "STILL_AFTER_FALL");
    assertThat(bench.times("FALL")).hasSize(2);
  }

  @Test
  void aFallInBackfillIsRaisedAsDelayed() {
    Sender sender =
        Sender.of(CALM.with(Episode.fall(40, 10, 4)), 140)
            .change(one -> one.within(20, 70), one -> one.arrivalSeconds += 70);
    assertThat(run(sender.deliveries()).alerts("FALL"))
        .extracting("state", "delayed")
        .containsExactly(tuple("RAISED", true), tuple("CLEARED", true));
  }

  @Test
  void mutingFallsMutesTheSecondCallToo() {
    PatientProfile.Builder profile =
        PatientProfile.newBuilder()
            .setPatientId("p")
            .setMuted(List.of(new MutedAlert("FALL", Sender.START.plusSeconds(600))));
    assertThat(run(accelerometer(FALLS, 100).with(Sender.profile(profile, -5))).raised()).isEmpty();
  }

  @Test
  void timeOffTheBodyIsNotRest() throws BadRecordException {
    Sender sender = accelerometer(CALM, 200);
    Bench bench =
        run(
            sender.with(
                status(sender, 80, DeviceState.NOT_WORN), status(sender, 150, DeviceState.WORN)));
    // A status takes effect 2 s after it has come.
    assertThat(activity(bench))
        .containsExactly(
            "60.0 at 60.0: 0 steps, rest 60.0",
            "22.0 at 82.0: 0 steps, rest 22.0",
            "48.0 at 200.0: 0 steps, rest 48.0");
  }

  @Test
  void itCanBeSwitchedOffAndOnAgainInMidStream() throws BadRecordException {
    List<Delivery> all = Sender.of(FALLS, 70).deliveries();
    Bench off = new Bench(OFF).read(all, -1).idle(10);
    assertThat(off.raised()).isEmpty();
    assertThat(activity(off)).isEmpty();

    Bench bench = new Bench(OFF).read(all.subList(0, 30), -1);
    bench.restore(LatidoSettings.of(Map.of()).session(true));
    bench.read(all.subList(30, all.size()), -1).idle(10);
    assertThat(bench.raised()).containsExactly("FALL");
    assertThat(activity(bench)).isNotEmpty();
  }

  @Test
  void theLengthOfChunksChangesNoAlertAndNoMinute() throws BadRecordException {
    Random random = new Random(1);
    Bench plain = Bench.run(Sender.of(FALLS, 140));
    Bench ragged = Bench.run(new Sender("p", FALLS, 140, () -> random.nextDouble(0.1, 3)));
    assertThat(ragged.log()).hasSize(4).isEqualTo(plain.log());
    assertThat(activity(ragged)).hasSize(3).isEqualTo(activity(plain));
  }

  @Test
  void aPatientAtRestPaysLittleState() {
    List<Delivery> all = Sender.of(CALM, 100).deliveries();
    int with = StateIo.save(new Bench(Map.of()).read(all, -1).session).length;
    int without = StateIo.save(new Bench(OFF).read(all, -1).session).length;
    assertThat(with - without).isBetween(50, 200);
  }
}
