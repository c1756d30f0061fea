package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.DeviceState;
import dev.latido.schema.Modality;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.Habit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceHabitsTest {
  private static final Scenario CALM = Scenario.seeded(7);
  private static final String DEVICE = "simulator";

  private static Bench read(List<Delivery> all) {
    return new Bench(Map.of()).read(all, -1);
  }

  private static Delivery silentAfter(String duration) {
    return Sender.profile(
        PatientProfile.newBuilder().setPatientId("p").setSilentAfter(duration), -5);
  }

  @Test
  void aSpotCheckIsWholeWithinSecondsAndSilenceIsJudgedByTheProfile() {
    Bench bench = read(Sender.play(Habit.SPOT_CHECKS, CALM, 150)).idle(3);

    assertThat(Arrays.stream(bench.beatTimes(Topic.BEATS.spec())).filter(t -> t > 100).toArray())
        .containsExactly(CALM.start().beatTimes(120.1, 149.9), within(0.02));
    assertThat(bench.records(Topic.VITALS, VitalsRecord.class))
        .last()
        .satisfies(last -> assertThat(Sender.seconds(last.getTime())).isEqualTo(150));
    assertThat(bench.idle(200).log()).isEmpty();
    assertThat(bench.idle(10).raised()).containsExactly("DEVICE_SILENT");
  }

  @Test
  void longChunksThatGoOnAreCutOnlyOnceForAPatientWhoMayBeSilent() {
    Bench bench = read(new Sender("p", CALM, 100, () -> 10).with(silentAfter("10m"))).idle(20);

    assertThat(bench.records(Topic.BEATS, BeatRecord.class))
        .filteredOn(beat -> beat.getRrMs() == null)
        .hasSize(2);
    assertThat(bench.log()).isEmpty();
  }

  @Test
  void uploadsEveryFewMinutesRaiseOnlyTheirOwnDelayedAlerts() {
    Bench bench = read(Sender.play(Habit.UPLOADS, CALM.with(Episode.pause(110, 8)), 360)).idle(100);

    assertThat(bench.raised()).containsExactly("ASYSTOLE");
    assertThat(bench.alerts("ASYSTOLE")).allMatch(AlertRecord::getDelayed);
    assertThat(bench.beatTimes(Topic.BEATS.spec()).length)
        .isCloseTo(CALM.with(Episode.pause(110, 8)).start().beatTimes(0, 360).length, within(4));
  }

  @Test
  void theProfileAlsoSaysWhenOneStreamCountsAsStopped() {
    Sender sender = Sender.of(CALM, 120).drop(one -> one.is(Modality.ECG) && one.seconds >= 30);

    assertThat(read(sender.with(silentAfter("1m"))).times("ECG_STREAM_STOPPED"))
        .containsExactly(new double[] {91}, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({"BURSTS, true", "JITTER, true", "BURSTS, false", "JITTER, false"})
  void packetsStampedOnReceiptGiveTheRightRate(Habit habit, boolean withEcg) {
    List<Delivery> all = Sender.play(habit, CALM.variability(0.01), 180);
    all.removeIf(one -> one.topic() == Topic.ECG && !withEcg);

    Bench bench = read(all).idle(3);

    assertThat(bench.records(Topic.VITALS, VitalsRecord.class).subList(5, 88))
        .allSatisfy(vitals -> assertThat(vitals.getHeartRateBpm()).isCloseTo(72, within(2.0)));
    assertThat(bench.log()).isEmpty();
    assertThat(bench.gaps + bench.duplicates + bench.rejections.size()).isZero();
  }

  @Test
  void amongSuchPacketsARepeatIsDroppedAStallIsNoGapAndALossIsOne() {
    Sender sender =
        new Sender("p", CALM, 90, () -> 0.1)
            .drop(one -> !one.is(Modality.ECG) || one.within(60, 63));
    sender.change(
        any -> true,
        one -> {
          one.arrivalSeconds =
              one.within(30, 31.5) ? 31.5 : Math.ceil(one.arrivalSeconds / 0.3 - 1e-6) * 0.3;
          one.shiftStamp(one.arrivalSeconds - one.seconds);
        });
    sender.sent.add(sender.sent.get(200).again(0.5));

    Bench bench = Bench.run(sender);

    assertThat(List.of(bench.duplicates, bench.gaps)).containsExactly(1, 1);
    assertThat(bench.records(Topic.BEATS, BeatRecord.class))
        .filteredOn(beat -> beat.getRrMs() != null)
        .hasSizeGreaterThan(95)
        .allMatch(beat -> Math.abs(beat.getRrMs() - 833) < 120);
    assertThat(bench.log()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 4", "0.1, 60", "0.1, 0", "1, 10", "1, 0"})
  void stampsBeyondSavingRaiseATechnicalAlertUntilTheyMend(
      double chunkSeconds, double spreadSeconds) {
    Random random = new Random(1);
    Sender sender =
        new Sender("p", CALM, 180, () -> chunkSeconds).drop(one -> !one.is(Modality.ECG));
    sender.change(
        one -> one.seconds < 90,
        one ->
            one.shiftStamp(
                spreadSeconds == 0 ? -one.seconds : spreadSeconds * (random.nextDouble() - 0.5)));

    Bench bench = Bench.run(sender);

    assertThat(bench.alerts("BAD_TIMESTAMPS"))
        .extracting("state")
        .containsExactly("RAISED", "CLEARED");
  }

  @Test
  void aDeviceThatSaysItIsOffGivesNoVitalsAndOneAlertForEachState() {
    Bench bench = read(Sender.play(Habit.TAKEN_OFF, CALM, 150));

    assertThat(bench.raised()).containsExactly("DEVICE_NOT_WORN", "DEVICE_CHARGING");
    assertThat(bench.times("DEVICE_NOT_WORN")).containsExactly(new double[] {42, 80}, within(2.5));
    assertThat(bench.times("DEVICE_CHARGING")).containsExactly(new double[] {80, 112}, within(2.5));
    assertThat(bench.records(Topic.VITALS, VitalsRecord.class))
        .map(vitals -> Sender.seconds(vitals.getTime()))
        .noneMatch(t -> t > 43 && t < 110)
        .anyMatch(t -> t > 140);
  }

  @Test
  void aLeadThatIsOffEndsItsAlertAndLeavesThePpgInUse() {
    Bench bench =
        read(
            Sender.of(CALM.with(Episode.leadOff(20, 100)), 80)
                .with(Sender.status(DEVICE, 30, DeviceState.LEAD_OFF, null)));

    assertThat(bench.log())
        .map(line -> line.replaceAll(" [\\d.]+", ""))
        .containsExactlyInAnyOrder(
            "ECG_SENSOR_OFF RAISED", "ECG_SENSOR_OFF CLEARED", "DEVICE_LEAD_OFF RAISED");
    assertThat(bench.records(Topic.VITALS, VitalsRecord.class).get(35).getPulseRateBpm())
        .isCloseTo(72, within(4.0));
  }

  @Test
  void plainBeatsOverrideAStaleStateSoALaterAsystoleIsRaised() {
    Bench bench =
        read(
            Sender.of(CALM.with(Episode.pause(50, 8)), 80)
                .with(Sender.status(DEVICE, 20, DeviceState.NOT_WORN, null)));

    assertThat(bench.times("DEVICE_NOT_WORN")).containsExactly(new double[] {21, 33}, within(2.5));
    assertThat(bench.times("ASYSTOLE")).hasSize(2);
  }

  @Test
  void aDeviceThatIsPutOnAgainButSendsNothingIsSilent() {
    Bench bench =
        read(Sender.of(CALM, 20)
                .with(
                    Sender.status(DEVICE, 20, DeviceState.CHARGING, 5.0),
                    Sender.status(DEVICE, 600, DeviceState.WORN, 90.0)))
            .idle(30);

    assertThat(bench.raised()).containsExactly("DEVICE_CHARGING", "DEVICE_SILENT");
    assertThat(bench.times("DEVICE_SILENT")).containsExactly(new double[] {617}, within(2.0));
  }

  @Test
  void theWordOfAPatchThatHasBeenReplacedNoLongerCounts() {
    Sender sender =
        Sender.of(CALM, 90)
            .drop(one -> one.within(20, 50))
            .change(one -> one.seconds >= 50, one -> one.chunk.setDeviceId("new"));

    Bench bench = read(sender.with(Sender.status(DEVICE, 20, DeviceState.NOT_WORN, 3.0)));

    assertThat(bench.raised()).containsExactly("DEVICE_NOT_WORN", "BATTERY_LOW");
    assertThat(bench.log()).hasSize(4);
  }

  @Test
  void backfillFromWhileTheDeviceWasOffRaisesNothing() {
    Sender sender =
        Sender.of(CALM.with(Episode.pause(50, 20)), 150)
            .change(one -> one.within(30, 100), one -> one.arrivalSeconds = 120);
    List<Delivery> all =
        sender.with(
            Sender.status(DEVICE, 70, DeviceState.WORN, null).notBefore(Sender.millis(118)),
            Sender.status(DEVICE, 50, DeviceState.NOT_WORN, null).notBefore(Sender.millis(119)));

    assertThat(read(all).raised()).containsExactly("DEVICE_SILENT");
    assertThat(Bench.run(sender).raised()).contains("ASYSTOLE");
  }

  @Test
  void aLowBatteryAlertsUntilItHasRecoveredAndLeavesNoStateBehind() {
    Bench bench =
        read(List.of(
                Sender.status(DEVICE, 0, DeviceState.WORN, 14.0),
                Sender.status(DEVICE, 60, DeviceState.WORN, 18.0),
                Sender.status(DEVICE, 120, DeviceState.WORN, 50.0)))
            .idle(100_000);

    assertThat(bench.log()).containsExactly("BATTERY_LOW RAISED 2.0", "BATTERY_LOW CLEARED 122.0");
    assertThat(bench.session.isEmpty()).isTrue();
  }

  @Test
  void chunksThatKeepBeingRejectedRaiseAnAlertAndAFewDoNot() {
    List<Delivery> news =
        IntStream.range(0, 30)
            .mapToObj(i -> new Delivery("p", Topic.ECG, 0, i, Sender.millis(i), new byte[0]))
            .toList();
    Bench few = read(news.subList(0, 4)).idle(100);

    assertThat(read(news).idle(100).times("CHUNKS_REJECTED"))
        .containsExactly(new double[] {11, 119}, within(2.0));
    assertThat(few.log()).isEmpty();
    assertThat(few.session.isEmpty()).isTrue();
  }

  @Test
  void aPatientWhosePartitionIsOutOfReachIsNotCalledSilentAndTheirLateAlertIsMarked() {
    AtomicBoolean away = new AtomicBoolean();
    Bench bench =
        new Bench(Map.of()) {
          @Override
          public boolean isUnreachable(Topic topic, int partition) {
            return away.get();
          }
        };
    List<Delivery> all =
        Sender.of(CALM.with(Episode.pause(40, 7)), 90)
            .change(one -> one.within(30, 58), one -> one.arrivalSeconds = 58)
            .deliveries();

    bench.read(all.subList(0, 90), -1);
    away.set(true);
    bench.idle(27);
    away.set(false);
    bench.read(all.subList(90, all.size()), -1);

    assertThat(bench.raised()).containsExactly("ASYSTOLE");
    assertThat(bench.alerts("ASYSTOLE").get(0).getDelayed()).isTrue();
    assertThat(bench.idle(20).raised()).endsWith("DEVICE_SILENT");
  }
}
