package dev.latido.dsp.ppg;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.motion.CoherenceWindow;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PpgStreamingTest {
  @Property(tries = 12, seed = "1")
  void neitherBlockSizeNorARestoreChangesAnything(
      @ForAll @DoubleRange(min = 20, max = 300) double rateHz,
      @ForAll PpgSettings.Detector detector,
      @ForAll long seed) {
    float[][] light = eventful(rateHz, seed);
    int length = light[0].length;
    Map<String, String> settings =
        Map.of("ppg.detector", detector.name(), "ppg.publish-cleaned", "true");
    PpgRun whole = new PpgRun(format(rateHz), settings).feed(light, 0, length).finish();

    PpgRun cut = new PpgRun(format(rateHz), settings);
    Random random = new Random(seed);
    for (int from = 0, to; from < length; from = to) {
      to = Math.min(length, from + 1 + random.nextInt((int) rateHz));
      cut.restore();
      cut.feed(light, from, to);
    }

    assertThat(whole.all(Pulse.class)).hasSizeGreaterThan(15);
    assertThat(describe(cut.finish().results())).isEqualTo(describe(whole.results()));
  }

  @Property(tries = 4, seed = "5")
  void wholeBlocksGiveWhatSingleSamplesDoAsMotionComesAndGoes(@ForAll long seed) {
    Scenario scenario = Scenario.seeded(seed).with(Episode.running(10.2, 25, 160));

    PpgRun single = PpgRun.of(scenario, 65, Map.of(), 1);

    assertThat(single.all(CoherenceWindow.class)).hasSizeGreaterThan(3);
    assertThat(describe(PpgRun.of(scenario, 65).results())).isEqualTo(describe(single.results()));
  }

  @Property(tries = 8, seed = "2")
  void framesComeEachHalfSecondAfterTheirPulsesAndSoon(
      @ForAll @IntRange(min = 20, max = 300) int rateHz, @ForAll long seed) {
    float[][] light = eventful(rateHz, seed);
    PpgRun run = new PpgRun(format(rateHz), Map.of());
    for (int i = 0; i < light[0].length; i++) {
      int seen = run.results().size();
      double now = (double) i / rateHz;
      List<Result> results = run.feed(light, i, i + 1).results();
      for (Result result : results.subList(seen, results.size())) {
        assertThat(now).isLessThanOrEqualTo(Math.max(3.1, result.timeSeconds() + 0.75));
      }
    }

    assertThat(run.finish().results()).extracting(Result::timeSeconds).isSorted();
    assertThat(run.all(PpgFrame.class)).hasSize(80);
  }

  @Property(tries = 10, seed = "3")
  void recoversFromWildSamples(@ForAll long seed) {
    Random random = new Random(seed);
    float[][] light = Scenario.seeded(seed).start().ppg().until(70);
    for (float[] channel : light) {
      for (int i = 0; i < 1000; i++) {
        channel[i + 500] = (float) (random.nextGaussian() * Math.pow(10, random.nextInt(24) - 12));
      }
    }

    PpgFrame last = PpgRun.of(format(100), light).frames(70, 70).get(0);

    assertThat(last.pulseRateBpm().value()).isBetween(68.0, 76.0);
    assertThat(last.saturation().percent().value()).isBetween(96.0, 98.0);
  }

  @Property(tries = 20, seed = "4")
  void aStreamShorterThanTheLearningTimeStillEnds(@ForAll @IntRange(max = 320) int samples) {
    PpgRun run =
        PpgRun.of(
            StreamFormat.of(100, "PLETH"),
            Arrays.copyOf(Waves.sampled(100, 4, Waves.notched()), samples));

    assertThat(run.all(PpgFrame.class)).hasSize(samples / 50);
  }

  @Test
  void theStateIsSmallAndDoesNotGrow() {
    PpgRun run = PpgRun.of(Scenario.seeded(1), 300);

    assertThat(StateIo.save(run.analysis()).length).isLessThan(6000);
  }

  private static float[][] eventful(double rateHz, long seed) {
    Scenario scenario =
        Scenario.seeded(seed)
            .ppgRate(rateHz)
            .with(
                Episode.ectopicBeats(3, 8, 3),
                Episode.sensorOff(14, 4),
                Episode.desaturation(20, 20, 80));
    float[][] light = scenario.start().ppg().until(40);
    Arrays.fill(light[1], (int) (26 * rateHz), (int) (28 * rateHz), Float.NaN);
    Arrays.fill(light[0], (int) (32 * rateHz), (int) (35 * rateHz), 5);
    return light;
  }

  private static StreamFormat format(double rateHz) {
    return StreamFormat.of(rateHz, "RED", "INFRARED");
  }

  private static List<String> describe(List<Result> results) {
    return results.stream()
        .map(
            result ->
                result instanceof PpgFrame frame
                    ? Arrays.toString(StateIo.save(frame::transfer))
                    : result instanceof CleanedWave wave
                        ? Arrays.toString(wave.values())
                        : result.toString())
        .toList();
  }
}
