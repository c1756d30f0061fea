package dev.latido.pipeline.patient;

import static dev.latido.pipeline.patient.Sender.seconds;
import static dev.latido.schema.Modality.ACCELEROMETER;
import static dev.latido.schema.Modality.ECG;
import static dev.latido.schema.Modality.PPG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.PairRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Device time places samples; arrival time decides every wait. */
class TwoClocksTest {
  private static final Scenario CALM = Scenario.seeded(5);
  private static final double YEARS_69 = 69 * 365.25 * 86_400;

  @Test
  void publishesEachBeatWithinOneAndAHalfSecondsAndTheFirstAndLastToo() {
    Bench bench = new Bench(Map.of());
    for (Delivery delivery : new Sender("p", CALM, 40, () -> 0.2).deliveries()) {
      int before = beats(bench).size();
      bench.read(List.of(delivery), -1);
      double now = (delivery.arrivalMillis() - Sender.millis(0)) / 1e3;
      for (BeatRecord beat : beats(bench).subList(before, beats(bench).size())) {
        assertThat(now).isLessThanOrEqualTo(Math.max(4.5, seconds(beat.getTime()) + 1.5));
      }
    }
    assertFindsBeats(bench.idle(6), 0.2, 39.8, t -> t, 0.01);
  }

  @Test
  void aChunkThatContinuesItsStreamDoesNotWaitForTheWatermark() {
    List<Delivery> all = Sender.of(CALM, 12).drop(one -> !one.is(ECG)).deliveries();
    Bench bench = new Bench(Map.of()).read(all.subList(0, 11), -1);
    int before = beats(bench).size();
    bench.session.offer(all.get(11), all.get(11).arrivalMillis() - 1500, bench);
    assertThat(beats(bench)).hasSizeGreaterThan(before);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.02, 0.02})
  void followsATrueRateThatIsTwoPercentOffTheStatedOne(double drift) {
    Sender sender = Sender.of(CALM, 200);
    sender.change(any -> true, one -> one.shiftStamp(drift * one.seconds));
    sender.change(any -> true, one -> one.arrivalSeconds *= 1 + drift);
    Bench bench = Bench.run(sender);
    assertFindsBeats(bench, 5, 199, t -> t * (1 + drift), 0.012);
    assertUnbroken(bench);
    assertThat(vitalTimes(bench)).containsSequence(evenSeconds(2, 194));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.04, 1})
  void averagesAwayJitterOfTheStamps(double chunkSeconds) {
    Random random = new Random(1);
    Sender sender = new Sender("p", CALM, 90, () -> chunkSeconds);
    sender.change(any -> true, one -> one.shiftStamp(0.06 * (random.nextDouble() - 0.5)));
    Bench bench = Bench.run(sender);
    assertFindsBeats(bench, 20, 89, t -> t, 0.02);
    assertUnbroken(bench);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 25})
  void noIntervalSpansAGap(int lost) {
    Bench bench = Bench.run(Sender.of(CALM, 70).drop(one -> one.within(20, 20 + lost)));
    assertFindsBeats(bench, 0.2, 19.7, t -> t, 0.01);
    assertFindsBeats(bench, 20.5 + lost, 69.7, t -> t, 0.01);
    BeatRecord after =
        beats(bench).stream().filter(b -> seconds(b.getTime()) > 20).findFirst().get();
    assertThat(seconds(after.getTime())).isGreaterThan(20 + lost);
    assertThat(after.getRrMs()).isNull();
    assertThat(bench.gaps).isEqualTo(3);
    assertThat(bench.alerts("ASYSTOLE")).isEmpty();
    assertThat(bench.alerts("CLOCK_JUMP")).isEmpty();
  }

  @Test
  void withoutBackfillRejectsAChunkThatComesAfterItsHoleWasGivenUp() {
    Sender sender = Sender.of(CALM, 40);
    sender.change(one -> one.is(ECG) && one.seconds == 20, one -> one.arrivalSeconds += 6);
    Bench bench =
        new Bench(Map.of("streams.backfill-for", "0")).read(sender.deliveries(), -1).idle(10);
    assertThat(bench.rejections).containsExactly(RejectReason.TOO_LATE);
    assertThat(bench.alerts("CLOCK_JUMP")).isEmpty();
  }

  @Test
  void dropsTheSamplesThatAChunkRepeats() {
    Sender sender = Sender.of(CALM, 30).drop(one -> !one.is(ECG));
    for (int i = sender.sent.size() - 1; i > 0; i -= 4) {
      ByteBuffer before = sender.sent.get(i - 1).chunk.getChannels().get(0).getSamples();
      var channel = sender.sent.get(i).chunk.getChannels().get(0);
      channel.setSamples(
          ByteBuffer.allocate(600).put(before.slice(400, 100)).put(channel.getSamples()).flip());
      sender.sent.get(i).shiftStamp(-0.2);
    }
    assertThat(beats(Bench.run(sender))).isEqualTo(beats(Bench.run(Sender.of(CALM, 30))));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3600, -20, -3.3, 45, 3600})
  void aJumpOfTheClockRestartsTheStreamAndRaisesOneAlert(double jump) {
    Sender sender = Sender.of(CALM, 100);
    Bench bench = Bench.run(sender.change(one -> one.seconds >= 30, one -> one.shiftStamp(jump)));
    assertFindsBeats(bench, 0.2, 29.7, t -> t, 0.01);
    assertFindsBeats(bench, 30.5, 99.7, t -> t + jump, 0.01);
    assertThat(bench.alerts("CLOCK_JUMP")).extracting("state").containsExactly("RAISED", "CLEARED");
    assertThat(bench.alerts("CLOCK_JUMP").get(0).getValue()).isCloseTo(jump, within(0.1));
    List<VitalsRecord> vitals = vitals(bench);
    VitalsRecord last = vitals.get(vitals.size() - 1);
    assertThat(seconds(last.getTime())).isCloseTo(99 + jump, within(1.0));
    assertThat(last.getPulseRateBpm()).isCloseTo(last.getEcgRateBpm(), within(2.0));
    assertThat(bench.rejections).isEmpty();
  }

  @Test
  void oneChunkFromTheFutureIsRejectedAndTheStreamGoesOn() {
    Sender sender = Sender.of(CALM, 40);
    sender.change(one -> one.is(ECG) && one.seconds == 20, one -> one.shiftStamp(YEARS_69));
    Bench bench = Bench.run(sender);
    assertThat(bench.rejections).containsExactly(RejectReason.OUT_OF_SEQUENCE);
    assertFindsBeats(bench, 21.5, 39.7, t -> t, 0.01);
    assertThat(bench.alerts("CLOCK_JUMP")).isEmpty();
  }

  @Test
  void aWrongClockIsReportedAndStillStampsItsResults() {
    Bench bench = Bench.run(Sender.of(CALM, 30).change(any -> true, s -> s.shiftStamp(YEARS_69)));
    assertFindsBeats(bench, 0.2, 29.7, t -> t + YEARS_69, 0.01);
    assertThat(bench.alerts("WRONG_CLOCK")).extracting("state").containsExactly("RAISED");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1800, -3.1, 0.9, 4.2, 61.3, YEARS_69})
  void pairsBeatsAndPulsesOfTwoDevicesThroughTheOffsetOfTheirClocks(double offset) {
    Sender sender = Sender.of(CALM.variability(0.05), 120);
    sender.change(one -> !one.is(ECG), one -> one.chunk.setDeviceId("wrist"));
    Bench bench = Bench.run(sender.change(one -> !one.is(ECG), one -> one.shiftStamp(offset)));
    List<PairRecord> settled =
        bench.records(Topic.PAIRS, PairRecord.class).stream()
            .filter(pair -> seconds(pair.getBeatTime()) > 45)
            .toList();
    assertThat(settled).hasSizeGreaterThan(80);
    for (PairRecord pair : settled) {
      double delay = seconds(pair.getPulseTime()) - offset - seconds(pair.getBeatTime());
      assertThat(delay).isBetween(0.2, 0.6);
    }
    assertThat(vitals(bench).subList(10, 55)).allMatch(one -> one.getPulseRateBpm() != null);
  }

  @Test
  void silenceIsRaisedByArrivalTimeAndClearedWhenSignalReturns() {
    List<Delivery> all = Sender.of(CALM, 90).drop(one -> one.within(20, 60)).deliveries();
    Bench bench = new Bench(Map.of()).read(all.subList(0, 60), -1).idle(15.9);
    assertThat(bench.alerts("DEVICE_SILENT")).isEmpty();
    assertThat(bench.idle(0.2).alerts("DEVICE_SILENT")).hasSize(1);
    List<AlertRecord> alerts = bench.read(all.subList(60, 150), -1).alerts("DEVICE_SILENT");
    assertThat(alerts).extracting("state").containsExactly("RAISED", "CLEARED");
    assertThat(seconds(alerts.get(0).getTime())).isCloseTo(36, within(1.0));
    assertThat(seconds(alerts.get(1).getTime())).isCloseTo(60, within(1.0));
    assertThat(alerts.get(1).getAlertId()).isEqualTo(alerts.get(0).getAlertId());
  }

  @Test
  void anAlertFromSignalUploadedLateIsSentAndMarked() {
    Scenario twoPauses = CALM.with(Episode.pause(40, 7), Episode.pause(200, 7));
    Sender sender = Sender.of(twoPauses, 230);
    sender.change(one -> one.within(20, 150), one -> one.arrivalSeconds = 150 + one.seconds / 1e3);
    Bench bench = Bench.run(sender);
    assertThat(bench.alerts("ASYSTOLE").stream().filter(a -> a.getState().equals("RAISED")))
        .extracting("delayed")
        .containsExactly(true, false);
    assertThat(vitalTimes(bench)).containsExactlyElementsOf(evenSeconds(2, 230));
    assertThat(bench.alerts("WRONG_CLOCK")).isEmpty();
  }

  @Test
  void aStreamThatLagsOrStopsDoesNotHoldBackAnAlert() {
    Sender sender = Sender.of(CALM.with(Episode.pause(60, 10)), 70);
    sender.change(one -> one.is(PPG) && one.seconds > 20, one -> one.arrivalSeconds += 4.5);
    sender.drop(one -> one.arrivalSeconds > 68 || (one.is(ACCELEROMETER) && one.seconds > 30));
    Bench bench = new Bench(Map.of()).read(sender.deliveries(), -1);
    assertThat(bench.alerts("ASYSTOLE")).hasSize(1);
  }

  @Test
  void anEcgThatAlwaysTrailsTheOtherStreamsIsWaitedFor() {
    Sender sender = Sender.of(CALM, 60);
    sender.change(
        one -> one.is(ECG) && one.seconds > 10,
        one -> one.arrivalSeconds += Math.min(7, one.seconds - 10));
    assertThat(vitals(Bench.run(sender))).isEqualTo(vitals(Bench.run(Sender.of(CALM, 60))));
  }

  private static void assertFindsBeats(
      Bench bench, double from, double to, DoubleUnaryOperator clock, double tolerance) {
    double[] found = beats(bench).stream().mapToDouble(beat -> seconds(beat.getTime())).toArray();
    for (double truth : CALM.start().beatTimes(from, to)) {
      double stamped = clock.applyAsDouble(truth);
      assertThat(Arrays.stream(found).map(t -> Math.abs(t - stamped)).min().orElseThrow())
          .as("the beat at %s s", truth)
          .isLessThan(tolerance);
    }
  }

  private static void assertUnbroken(Bench bench) {
    assertThat(beats(bench).stream().filter(beat -> beat.getRrMs() == null)).hasSize(1);
    assertThat(bench.gaps + bench.duplicates).isZero();
    assertThat(bench.rejections).isEmpty();
    assertThat(bench.records(Topic.ALERTS, AlertRecord.class)).extracting("type").isEmpty();
  }

  private static List<Double> evenSeconds(int first, int last) {
    return IntStream.rangeClosed(first / 2, last / 2).mapToObj(i -> 2.0 * i).toList();
  }

  private static List<BeatRecord> beats(Bench bench) {
    return bench.records(Topic.BEATS, BeatRecord.class);
  }

  private static List<VitalsRecord> vitals(Bench bench) {
    return bench.records(Topic.VITALS, VitalsRecord.class);
  }

  private static List<Double> vitalTimes(Bench bench) {
    return vitals(bench).stream().map(one -> seconds(one.getTime())).toList();
  }
}
