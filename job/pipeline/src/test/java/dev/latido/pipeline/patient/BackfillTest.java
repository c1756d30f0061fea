package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.GraphRun;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.Modality;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackfillTest {
  private static final Scenario CALM = Scenario.seeded(5);
  private static final TopicSpec LIVE = Topic.BEATS.spec();
  private static final double SEAM_SECONDS = 2;

  /** Withholds a stretch, and sends it from {@code at} on, so many seconds of signal a second. */
  private static Sender withheld(Sender sender, double from, double to, double at, double speed) {
    return sender.change(
        one -> one.within(from, to),
        one ->
            one.arrivalSeconds = at + (speed > 0 ? one.seconds - from : one.seconds - to) / speed);
  }

  @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyStretchThatIsWithheldAndBackfilledGivesTheBeatsOfTheWholeWhateverIsRestored(
      @ForAll long seed) {
    Random random = new Random(seed);
    double size = List.of(0.2, 1.0, 1.0, 5.0).get(random.nextInt(4));
    double from = 5.0 * random.nextInt(12);
    double to = from + 5.0 * (1 + random.nextInt(16));
    double at = to + 15 + random.nextInt(10);
    Sender sender =
        withheld(
            new Sender("p", CALM, 220, () -> size),
            from,
            to,
            at,
            List.of(1000.0, -1000.0, 4.0, -4.0).get(random.nextInt(4)));
    if (random.nextInt(3) == 0) {
      sender.change(
          one -> one.within(from, to), one -> one.arrivalSeconds = at + 10 * random.nextDouble());
    }
    sender.sent.stream()
        .filter(one -> one.within(from, to) && random.nextInt(9) == 0)
        .toList()
        .forEach(one -> sender.sent.add(one.again(5 * random.nextDouble())));
    List<Delivery> all = sender.deliveries();
    int amid =
        (int) all.stream().filter(one -> one.arrivalMillis() < Sender.millis(at)).count()
            + random.nextInt(20);

    Bench bench = new Bench(Map.of()).read(all, -1).idle(8);

    DoublePredicate clear =
        t ->
            Math.abs(t - from) > SEAM_SECONDS
                && Math.abs(t - to) > SEAM_SECONDS
                && t > 1
                && t < 219;
    double[] found =
        DoubleStream.concat(
                Arrays.stream(bench.beatTimes(LIVE)),
                Arrays.stream(bench.beatTimes(LIVE.backfill())))
            .sorted()
            .toArray();
    assertThat(Arrays.stream(found).filter(clear).toArray())
        .containsExactly(
            Arrays.stream(CALM.start().beatTimes(0, 220)).filter(clear).toArray(), within(0.02));
    assertThat(IntStream.range(1, found.length)).allMatch(i -> found[i] - found[i - 1] > 0.15);
    assertThat(bench.rejections).isEmpty();
    assertThat(bench.raised()).isSubsetOf("DEVICE_SILENT", "ECG_SENSOR_OFF", "PPG_SENSOR_OFF");
    assertThat(new Bench(Map.of()).read(all, amid).idle(8).published())
        .isEqualTo(bench.published());
  }

  @Test
  void theLiveResultsAreThoseOfAPatientWhoNeverUploads() {
    Bench filled = Bench.run(withheld(Sender.of(CALM, 150), 30, 100, 110, -20));
    Bench unfilled = Bench.run(Sender.of(CALM, 150).drop(one -> one.within(30, 100)));

    for (Topic topic : List.of(Topic.BEATS, Topic.PULSES, Topic.VITALS, Topic.ALERTS)) {
      assertThat(filled.records(topic, SpecificRecord.class))
          .isNotEmpty()
          .isEqualTo(unfilled.records(topic, SpecificRecord.class));
    }
  }

  @Test
  void itsAlertIsDelayedEndsWithTheGapAndLeavesALiveOneOpen() {
    Scenario twice = CALM.with(Episode.pause(90, 12), Episode.pause(115, 100));
    Bench bench =
        new Bench(Map.of())
            .read(withheld(Sender.of(twice, 150), 30, 100, 125, 1000).deliveries(), -1);

    List<AlertRecord> alerts = bench.alerts("ASYSTOLE");
    assertThat(alerts)
        .extracting("state", "delayed")
        .containsExactly(tuple("RAISED", false), tuple("RAISED", true), tuple("CLEARED", true));
    assertThat(bench.times("ASYSTOLE")).containsExactly(new double[] {119, 94, 100}, within(1.0));
    assertThat(alerts.get(2).getAlertId())
        .isEqualTo(alerts.get(1).getAlertId())
        .isNotEqualTo(alerts.get(0).getAlertId());
  }

  @Test
  void eachMinuteIsRevisedOnceAndCountsOnceInItsCohort() throws Exception {
    Sender sender = withheld(Sender.of(CALM, 300), 30, 210, 250, -30);
    Bench bench = Bench.run(sender);

    Map<Double, List<Long>> reported = new TreeMap<>();
    bench
        .records(Topic.AGGREGATES, AggregateRecord.class)
        .forEach(
            minute ->
                reported
                    .computeIfAbsent(
                        Sender.seconds(minute.getWindowStart()), start -> new ArrayList<>())
                    .add(minute.getReportedS()));
    assertThat(reported.get(0.0)).endsWith(58L).hasSize(3);
    assertThat(reported.get(60.0)).containsExactly(60L);
    assertThat(reported.get(120.0)).containsExactly(60L);
    assertThat(reported.get(180.0)).containsExactly(28L, 60L);
    GraphRun run =
        GraphRun.of(
            sender.deliveries().stream().map(GraphRun::message).toList(),
            1,
            Map.of("streams.silent-after", "1h"));
    assertThat(run.records(Topic.AGGREGATES, AggregateRecord.class))
        .filteredOn(
            window -> window.getWindowS() == 3600 && window.getWindowStart().equals(Sender.START))
        .last()
        .extracting("reportedS", "patientsReporting")
        .containsExactly(300L, 1L);
  }

  @Test
  void aLongChunkGivesOnlyWhatWasMissingAndASecondUploadNothing() {
    Sender sender = Sender.of(CALM, 150).drop(one -> one.within(30, 50));
    for (Sender.Sent one : new Sender("p", CALM, 60, () -> 60).sent) {
      sender.sent.addAll(List.of(one.again(10), one.again(60)));
    }

    Bench bench = Bench.run(sender);

    assertThat(bench.beatTimes(LIVE.backfill()))
        .containsExactly(CALM.start().beatTimes(30, 50), within(0.02));
    assertThat(bench.rejections).isEmpty();
    assertThat(bench.duplicates).isEqualTo(3);
  }

  @Test
  void signalBeyondTheAgeLimitIsRejected() {
    Bench bench =
        new Bench(Map.of("streams.backfill-for", "60s"))
            .read(withheld(Sender.of(CALM, 140), 10, 90, 120, 1000).deliveries(), -1)
            .idle(60);

    assertThat(bench.rejections).containsOnly(RejectReason.TOO_LATE).hasSizeBetween(3 * 48, 3 * 51);
    assertThat(bench.beatTimes(LIVE.backfill())[0]).isBetween(58.0, 62.0);
  }

  @Test
  void anHourUploadedAtOnceIsAnalysedWithinTheBoundOnState() {
    Sender sender =
        withheld(Sender.of(CALM, 3700).drop(one -> !one.is(Modality.ECG)), 20, 3620, 3650, -2000);
    Bench bench = new Bench(Map.of("streams.most-waiting-megabytes", "2"));
    List<Delivery> all = sender.deliveries();
    int largest = 0;

    for (int i = 0; i < all.size(); i += 50) {
      bench.read(all.subList(i, Math.min(all.size(), i + 50)), -1);
      largest = Math.max(largest, StateIo.save(bench.session).length);
    }

    assertThat(largest).isLessThan(1_000_000);
    assertThat(bench.beatTimes(LIVE.backfill()).length)
        .isCloseTo(CALM.start().beatTimes(20, 3620).length, within(8));
    assertThat(bench.raised()).containsExactly("DEVICE_SILENT");
  }

  @Test
  void whatAReplacedPatchHadStoredIsBackfillToo() {
    Sender sender =
        withheld(
            Sender.of(CALM.with(Episode.pause(50, 8)), 200).drop(one -> !one.is(Modality.ECG)),
            30,
            90,
            150,
            1000);
    sender.change(one -> one.seconds >= 90, one -> one.chunk.setDeviceId("new"));

    assertThat(Bench.run(sender).alerts("ASYSTOLE")).hasSize(2).allMatch(AlertRecord::getDelayed);
  }

  @ParameterizedTest
  @CsvSource({"ECG, PPG", "ECG, ACCELEROMETER", "PPG, ECG"})
  void aStreamThatComesBackInOrderBehindAnotherHasItsAsystoleRaisedOnce(
      Modality away, Modality other) {
    Sender sender =
        Sender.of(CALM.with(Episode.pause(50, 8)), 120)
            .drop(one -> !one.is(away) && !one.is(other));
    sender.change(one -> one.is(away) && one.within(40, 80), one -> one.arrivalSeconds = 80);

    assertThat(Bench.run(sender).times("ASYSTOLE"))
        .containsExactly(new double[] {54, 64}, within(1.5));
  }

  @ParameterizedTest
  @CsvSource({"54", "55", "56", "57"})
  void anEcgThatComesBackInAPauseLeavesThePulseToRaiseIt(double pauseSeconds) {
    Sender sender =
        Sender.of(Scenario.seeded(10).with(Episode.pause(pauseSeconds, 7)), 110)
            .change(
                one -> one.is(Modality.ECG) && one.within(26, 58),
                one -> one.arrivalSeconds = 58.7);

    assertThat(Bench.run(sender).raised()).containsOnlyOnce("ASYSTOLE");
  }

  /** A job that is too far behind for back-fill while {@code behind} holds. */
  private static final class Overloaded extends Bench {
    boolean behind = true;

    Overloaded(Sender sender) {
      super(Map.of());
      read(sender.deliveries(), -1).idle(10);
    }

    @Override
    public boolean defersBackfill(long bytes) {
      return behind;
    }
  }

  @Test
  void whatIsPutOffLetsALiveAlertPassAndLosesNothingInARestore() {
    Sender sender = withheld(Sender.of(CALM.with(Episode.pause(130, 8)), 150), 30, 100, 110, 1000);
    Overloaded job = new Overloaded(sender);
    assertThat(job.raised()).contains("ASYSTOLE");
    assertThat(job.beatTimes(LIVE.backfill())).isEmpty();

    job.restore(LatidoSettings.of(Map.of()).session(true));
    job.behind = false;
    job.idle(2);
    Bench unhurried = Bench.run(sender).idle(2);
    for (Topic topic : List.of(Topic.BEATS, Topic.PULSES, Topic.VITALS, Topic.ALERTS)) {
      assertThat(job.published().get(topic))
          .isNotEmpty()
          .isEqualTo(unhurried.published().get(topic));
    }
  }

  @Test
  void nothingIsPutOffBeyondFiveMinutes() {
    Overloaded job = new Overloaded(withheld(Sender.of(CALM, 150), 30, 100, 110, 1000));
    assertThat(job.idle(245).beatTimes(LIVE.backfill())).isEmpty();
    assertThat(job.idle(10).beatTimes(LIVE.backfill())).hasSizeGreaterThan(60);
  }
}
