package dev.latido.dsp.ppg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PulseDetectionTest {
  private static final Scenario CALM = Scenario.seeded(1);
  private static final StreamFormat PLETH = StreamFormat.of(100, "PLETH");

  @ParameterizedTest
  @CsvSource({"25, 100", "72, 20", "72, 1000", "60, 25.6", "130, 64", "250, 125", "240, 20"})
  void findsEveryPulseAtAnyHeartRateAndSamplingRate(double bpm, double rateHz) {
    assertFindsTheTruth(CALM.heartRate(bpm).ppgRate(rateHz), Map.of());
  }

  @Test
  void findsTheWeakPulsesOfEctopicBeats() {
    assertFindsTheTruth(CALM.with(Episode.ectopicBeats(10, 25, 4)), Map.of());
  }

  @Test
  void thePublishedDetectorCanBeSelected() {
    assertFindsTheTruth(CALM, Map.of("ppg.detector", "histogram"));
  }

  @ParameterizedTest
  @CsvSource({
    "PLETH, 1, 0",
    "PLETH, -1, 0",
    "RED, 3000, 1e6",
    "PPG1, 1e-6, 0",
    "PPG1, -1e9, -1e11"
  })
  void findsTheFirstAndLastPulseAtAnyPolarityAndScale(String label, double gain, double level) {
    float[] wave = Waves.sampled(100, 20.6, t -> level + gain * Waves.notched().applyAsDouble(t));

    List<Pulse> pulses = PpgRun.of(StreamFormat.of(100, label), wave).all(Pulse.class);

    assertThat(times(pulses)).containsExactly(peaks(0, 21), within(0.025));
    assertThat(pulses.get(10).amplitude() / Math.abs(gain)).isCloseTo(1, within(0.03));
  }

  @Test
  void theSettingOverrulesTheWaveformsPolarity() {
    float[][] wave = {Waves.sampled(100, 20, Waves.through(0, 0, 0.35, 1, 1, 0))};

    PpgRun run = new PpgRun(PLETH, Map.of("ppg.systole", "falls")).feed(wave, 0, 2000);

    assertThat(run.pulses(10.5, 11.5))
        .singleElement()
        .extracting(Pulse::timeSeconds)
        .satisfies(seconds -> assertThat(seconds).isCloseTo(11, within(0.1)));
  }

  @Test
  void aTallDicroticWaveIsNoPulse() {
    DoubleUnaryOperator dicrotic =
        Waves.through(0, 0.05, 0.2, 0, 0.36, 1, 0.58, 0.15, 0.74, 0.65, 1, 0.05);

    PpgRun run = PpgRun.of(PLETH, Waves.sampled(100, 40, dicrotic));

    assertThat(times(run.all(Pulse.class))).containsExactly(peaks(0, 40), within(0.025));
  }

  @Test
  void intervalsAreFarFinerThanTheSamples() {
    Scenario scenario = CALM.ppgRate(25);
    double[] truth = scenario.start().pulseTimes(9, 39);

    List<Pulse> pulses = PpgRun.of(scenario, 40).pulses(truth[1] - 0.1, 39);

    for (int i = 1; i < truth.length - 1; i++) {
      assertThat(pulses.get(i - 1).ppSeconds()).isCloseTo(truth[i] - truth[i - 1], within(0.008));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10})
  void recoversFromAStepInAmplitude(double factor) {
    float[] wave =
        Waves.sampled(100, 40, t -> Waves.notched().applyAsDouble(t) * (t < 20.2 ? 1 : factor));

    assertThat(times(PpgRun.of(PLETH, wave).pulses(24, 40)))
        .containsExactly(peaks(24, 40), within(0.025));
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 100, 500})
  void whiteNoiseHasNoPulse(double rateHz) {
    Random random = new Random(1);

    PpgRun run =
        PpgRun.of(
            StreamFormat.of(rateHz, "PLETH"),
            Waves.sampled(rateHz, 120, t -> random.nextGaussian()));

    assertThat(run.all(Pulse.class)).isEmpty();
    assertThat(run.frames(5, 120)).extracting(PpgFrame::status).containsOnly(SignalStatus.NOISY);
  }

  @Test
  void aPauseLeavesAFlatSignalThoughBreathingGoesOn() {
    PpgRun run = PpgRun.of(CALM.with(Episode.pause(15, 20)), 45);

    assertThat(run.pulses(15.5, 35)).isEmpty();
    assertThat(run.frames(20, 35)).extracting(PpgFrame::status).containsOnly(SignalStatus.FLAT);
    assertThat(run.frames(20, 35)).noneMatch(frame -> frame.pulseRateBpm().isPresent());
    assertThat(run.frames(41, 45)).allMatch(frame -> frame.pulseRateBpm().isPresent());
  }

  @ParameterizedTest
  @CsvSource({"NaN, MISSING, NO_SIGNAL", "7, FLAT, SENSOR_OFF"})
  void deadSignalHasNoPulseAndNoIntervalSpansIt(float value, SignalStatus status, Reason reason) {
    float[] wave = Waves.sampled(100, 40, Waves.notched());
    Arrays.fill(wave, 1500, 2480, value);

    PpgRun run = PpgRun.of(PLETH, wave);

    assertThat(run.pulses(14.5, 25)).isEmpty();
    assertThat(run.pulses(25, 40).get(0).ppSeconds()).isNaN();
    assertThat(times(run.pulses(27, 40))).containsExactly(peaks(27, 40), within(0.025));
    assertThat(run.frames(20, 23)).extracting(PpgFrame::status).containsOnly(status);
    assertThat(run.frames(20, 23)).extracting(f -> f.pulseRateBpm().reason()).containsOnly(reason);
  }

  @Test
  void singleMissingSamplesBreakNoInterval() {
    float[] wave = Waves.sampled(100, 20, Waves.notched());
    IntStream.range(1, 50).forEach(i -> wave[37 * i] = Float.NaN);

    assertThat(PpgRun.of(PLETH, wave).pulses(1, 20))
        .hasSize(19)
        .allSatisfy(pulse -> assertThat(pulse.ppSeconds()).isCloseTo(1, within(0.01)));
  }

  @Test
  void anotherChannelTakesOverFromANoisyOne() {
    Random random = new Random(2);
    float[] failing =
        Waves.sampled(
            100, 40, t -> t < 15 ? Waves.notched().applyAsDouble(t) : random.nextGaussian());
    float[] sound = Waves.sampled(100, 40, t -> 50 - Waves.notched().applyAsDouble(t));

    PpgRun run = PpgRun.of(StreamFormat.of(100, "PPG1", "PPG2"), failing, sound);

    assertThat(times(run.pulses(17, 40))).containsExactly(peaks(17, 40), within(0.025));
    float[] qualities = run.frames(30, 30).get(0).channelQualities();
    assertThat(qualities).containsExactly(new float[] {0, 1}, within(0.1f));
  }

  @Test
  void theRateFollowsASuddenChangeOfRhythm() {
    PpgRun run =
        PpgRun.of(CALM.with(Episode.suddenRate(20, 15, 190), Episode.suddenRate(35, 20, 32)), 50);

    assertThat(run.frames(18, 18).get(0).pulseRateBpm().value()).isCloseTo(72, within(3.0));
    assertThat(run.frames(30, 30).get(0).pulseRateBpm().value()).isCloseTo(190, within(6.0));
    assertThat(run.frames(45, 45).get(0).pulseRateBpm().value()).isCloseTo(32, within(2.0));
  }

  private static void assertFindsTheTruth(Scenario scenario, Map<String, String> settings) {
    double[] truth = scenario.start().pulseTimes(1.4, 39.7);

    List<Pulse> found =
        PpgRun.of(scenario, 40, settings).pulses(truth[0] - 0.1, truth[truth.length - 1] + 0.1);

    assertThat(times(found)).containsExactly(truth, within(0.05));
  }

  private static double[] times(List<Pulse> pulses) {
    return pulses.stream().mapToDouble(Pulse::timeSeconds).toArray();
  }

  private static double[] peaks(int from, int to) {
    return IntStream.range(from, to).mapToDouble(second -> second + 0.36).toArray();
  }
}
