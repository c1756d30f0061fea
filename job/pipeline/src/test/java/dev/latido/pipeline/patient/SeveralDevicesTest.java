package dev.latido.pipeline.patient;

import static dev.latido.schema.Modality.ACCELEROMETER;
import static dev.latido.schema.Modality.ECG;
import static dev.latido.schema.Modality.PPG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.Modality;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.Habit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralDevicesTest {
  private static final Scenario CALM = Scenario.seeded(6);

  /** One modality of a scenario, from a device of its own. */
  private static Sender device(
      String id, Scenario scenario, double from, double to, Modality... sent) {
    return Sender.of(scenario, to)
        .drop(one -> one.seconds < from || !List.of(sent).contains(one.chunk.getModality()))
        .change(any -> true, one -> one.chunk.setDeviceId(id));
  }

  private static Bench run(Sender first, Sender... others) {
    Arrays.stream(others).forEach(other -> first.sent.addAll(other.sent));
    return Bench.run(first);
  }

  @ParameterizedTest
  @CsvSource({"flat, 0", "noise, 0", "still, 0", "still, 3.3", "still, -3.3", "noise, 4000"})
  void aNewPatchIsFollowedWithinFifteenSecondsWhateverTheOldOneSends(
      String old, double clockSeconds) {
    Scenario heart = CALM.with(Episode.pause(80, 8));
    Episode fault =
        old.equals("flat")
            ? Episode.leadOff(30, 100)
            : old.equals("noise") ? Episode.looseLead(30, 100) : Episode.pause(30, 100);

    Bench bench =
        run(
            device("old", CALM.with(fault), 0, 120, ECG),
            device("new", heart, 40, 120, ECG)
                .change(any -> true, one -> one.shiftStamp(clockSeconds)));

    assertThat(
            Arrays.stream(bench.beatTimes(Topic.BEATS.spec()))
                .map(t -> t - clockSeconds)
                .filter(t -> t > 55 && t < 119)
                .toArray())
        .containsExactly(heart.start().beatTimes(55, 119), within(0.02));
    assertThat(
            Arrays.stream(bench.times("ASYSTOLE"))
                .map(t -> t - clockSeconds)
                .filter(t -> t > 65)
                .toArray())
        .containsExactly(new double[] {84, 94}, within(1.5));
    assertThat(bench.raised())
        .filteredOn(type -> !type.equals("WRONG_CLOCK"))
        .allMatch(type -> bench.alerts(type).size() % 2 == 0);
    assertThat(bench.rejections).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0", "2.5", "-2.5"})
  void noBeatIsPublishedTwiceAndNoIntervalSpansTheHandover(double clockSeconds) {
    Bench bench =
        run(
            device("a", CALM, 0, 40, ECG),
            device("b", CALM.ecg(500, "V2", "V5"), 10, 80, ECG)
                .change(any -> true, one -> one.shiftStamp(clockSeconds)));

    List<BeatRecord> beats = bench.records(Topic.BEATS, BeatRecord.class);
    int[] firsts =
        IntStream.range(0, beats.size()).filter(i -> beats.get(i).getRrMs() == null).toArray();
    double[] times = bench.beatTimes(Topic.BEATS.spec());
    assertThat(firsts).hasSize(2);
    assertThat(times).isSorted();
    assertThat(times[firsts[1]] - clockSeconds - times[firsts[1] - 1]).isBetween(0.5, 8.0);
    assertThat(bench.raised()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1", "5"})
  void aTrueAsystoleOnTwoGoodPatchesCausesNoHandover(double chunkSeconds) {
    Scenario heart = CALM.with(Episode.pause(31, 12));
    Sender second =
        new Sender("p", heart, 60, () -> chunkSeconds)
            .drop(one -> !one.is(ECG) || one.seconds < 10)
            .change(any -> true, one -> one.chunk.setDeviceId("b"));

    assertThat(run(device("a", heart, 0, 60, ECG), second).published())
        .isEqualTo(run(device("a", heart, 0, 60, ECG)).published());
  }

  @Test
  void aFourthDeviceIsRejectedUntilOneHasEnded() {
    Bench bench =
        run(
            device("a", CALM, 0, 60, ECG),
            device("b", CALM, 0, 60, ECG),
            device("c", CALM, 0, 20, ECG),
            device("d", CALM, 5, 60, ECG));

    assertThat(bench.rejections).containsOnly(RejectReason.OTHER_DEVICE).hasSizeBetween(20, 26);
    assertThat(bench.raised()).containsExactly("CHUNKS_REJECTED");
  }

  @Test
  void aPpgIsCleanedWithItsOwnDevicesAccelerometerAlone() {
    Scenario running = CALM.heartRate(110).with(Episode.running(10, 100, 160));
    Sender watch = device("watch", running, 0, 60, PPG, ACCELEROMETER);

    Bench both = run(device("patch", CALM.heartRate(110), 0, 60, ECG, ACCELEROMETER), watch);
    Bench borrowed =
        run(
            device("patch", running, 0, 60, ECG, ACCELEROMETER),
            device("finger", CALM.heartRate(110), 0, 60, PPG));

    assertThat(both.published().get(Topic.PULSES))
        .isEqualTo(Bench.run(watch).published().get(Topic.PULSES));
    assertThat(both.records(Topic.VITALS, VitalsRecord.class).get(25).getActivityG())
        .isGreaterThan(0.2);
    assertThat(borrowed.published()).doesNotContainKey(Topic.COHERENCE);
  }

  @Test
  void theOximeterGivesSpo2BesideAWatchAndIsMissedWhenItStops() {
    List<Delivery> all =
        Sender.play(Habit.WATCH_AND_OXIMETER, Habit.WATCH_AND_OXIMETER.scenario(1), 200);
    all.removeIf(
        one ->
            one.arrivalMillis() > Sender.millis(70)
                && new ReceivedChunk(one).chunk().deviceId().equals("oximeter"));

    Bench bench = new Bench(Map.of()).read(all, -1);

    assertThat(bench.raised()).containsExactly("SPO2_LOW", "OXIMETER_STREAM_STOPPED");
    assertThat(bench.times("SPO2_LOW")).hasSize(2);
    assertThat(bench.records(Topic.VITALS, VitalsRecord.class).subList(5, 95))
        .allMatch(vitals -> vitals.getPulseRateBpm() != null);
  }
}
