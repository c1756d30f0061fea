package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.Wrist.LEVEL;
import static dev.latido.dsp.motion.Wrist.steps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.adaptive.NormalisedLeastMeanSquares;
import dev.latido.dsp.state.StateIo;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CancellingTest {
  private static Wrist runner(Map<String, String> settings) {
    Wrist wrist = new Wrist(settings);
    wrist.motionG = steps(170, 5, 1000);
    return wrist;
  }

  /** With its published step, SSLMS chatters by as much as the whole wave in each sample. */
  private static Map<String, String> alone(FilterKind filter) {
    return Map.of("filter", filter.name(), "comb-depth", "0", "sslms.step", "0.0005");
  }

  private static void assertUntouched(Wrist wrist, double fromSeconds, double toSeconds) {
    for (int i = (int) (fromSeconds * Wrist.RATE_HZ); i < toSeconds * Wrist.RATE_HZ; i++) {
      assertThat(wrist.outputs.get(i)).containsExactly(wrist.inputs.get(i));
    }
  }

  @ParameterizedTest
  @EnumSource
  void eachFilterAloneRemovesTheCadenceOfARunner(FilterKind filter) {
    Wrist wrist = runner(alone(filter));
    wrist.startAccelerometer().runUntil(60);

    assertThat(wrist.amplitudeAt(wrist.inputs, 170, 40)).isCloseTo(3, within(0.1));
    assertThat(wrist.amplitudeAt(wrist.outputs, 170, 40)).isLessThan(0.3);
    assertThat(wrist.amplitudeAt(wrist.outputs, 72, 40)).isGreaterThan(0.7);
  }

  @ParameterizedTest
  @CsvSource({"12.5, 0", "25, -4000.013", "104.3, 2e9", "2000, 0"})
  void cancelsAtAnyAccelerometerRateAndTime(double rateHz, double originSeconds) {
    Wrist wrist = runner(Map.of());
    wrist.accelerometerRateHz = rateHz;
    wrist.originSeconds = originSeconds;
    wrist.startAccelerometer().runUntil(30);

    assertThat(wrist.errorRms(wrist.outputs, 20)).isLessThan(0.2);
  }

  @ParameterizedTest
  @EnumSource
  void cleansEveryChannelAlike(FilterKind filter) {
    Wrist wrist = runner(Map.of("filter", filter.name())).startAccelerometer().runUntil(15);

    for (double[] samples : wrist.outputs) {
      assertThat(4 * (samples[1] - 2 * LEVEL)).isCloseTo(samples[0] - LEVEL, within(1e-6));
    }
  }

  @Test
  void atRestLeavesEveryBitAndKeepsNextToNoState() {
    Wrist wrist = new Wrist();
    wrist.motionG = steps(170, 10, 20);
    wrist.startAccelerometer().runUntil(45);

    assertUntouched(wrist, 0, 9.7);
    assertUntouched(wrist, 23, 45);
    assertThat(wrist.windows).allMatch(w -> w.timeSeconds() > 10 && w.timeSeconds() < 23);
    assertThat(wrist.stage.moving()).isFalse();
    assertThat(wrist.stage.residualMotion()).isZero();
    assertThat(StateIo.save(wrist.stage)).hasSizeLessThan(32);
  }

  @Test
  void withoutAnAccelerometerThePpgFlowsUntouched() {
    Wrist wrist = runner(Map.of()).runUntil(10);

    assertUntouched(wrist, 0, 10);
    assertThat(StateIo.save(wrist.accelerometer)).hasSizeLessThan(32);
  }

  @Test
  void cancelsAgainWhenTheAccelerometerReturnsInAnotherFormat() {
    Wrist wrist = runner(Map.of()).startAccelerometer().runUntil(20).stopAccelerometer();
    wrist.accelerometerRateHz = 200;
    wrist.runUntil(30).startAccelerometer().runUntil(55);

    assertUntouched(wrist, 21, 31.5);
    assertThat(wrist.errorRms(wrist.outputs, 45)).isLessThan(0.2);
  }

  @Test
  void passesMissingSamplesOfEitherSensorAndGoesOn() {
    Wrist wrist = runner(Map.of());
    wrist.sensorFault = t -> t > 15 && t < 20 ? Double.NaN : 0;
    wrist.ppgFault = t -> t > 25 && t < 28 ? Double.NaN : 0;
    wrist.startAccelerometer().runUntil(45);

    assertUntouched(wrist, 15.1, 19.7);
    assertThat(wrist.outputs.get(26 * 50)[0]).isNaN();
    assertThat(wrist.errorRms(wrist.outputs, 35)).isLessThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {96, 130, 165})
  void keepsThePulseWhenTheStepsFallOnTheBeats(double bpm) {
    Wrist wrist = new Wrist();
    wrist.pulse = Wrist.pulseAt(bpm);
    wrist.motionG = steps(bpm, 0, 1000);
    wrist.artefactPerG = t -> 0.4;
    wrist.startAccelerometer().runUntil(120);

    // The artefact has an RMS of 0.14, and to erase the fundamental would add 0.71.
    assertThat(wrist.errorRms(wrist.outputs, 20)).isLessThan(0.25);
    assertThat(wrist.stage.rate().value()).isCloseTo(bpm, within(1.5));
    assertThat(wrist.stage.residualMotion()).isGreaterThan(0.4);
  }

  @Test
  void aStepThatMakesLmsUnstableCannotBlowUpTheWave() {
    Wrist wrist = runner(Map.of("filter", "lms", "lms.step", "1", "taps", "1000"));
    wrist.startAccelerometer().runUntil(40);

    assertThat(wrist.outputs).allMatch(samples -> Math.abs(samples[0] - LEVEL) < 20);
  }

  @ParameterizedTest
  @EnumSource
  void recoversFromWildInput(FilterKind filter) {
    Random random = new Random(3);
    Wrist wrist = runner(alone(filter));
    wrist.ppgFault = t -> t > 10 && t < 12 ? 1e12 * random.nextGaussian() : 0;
    wrist.sensorFault = t -> t > 11 && t < 13 ? 1e12 * random.nextGaussian() : 0;
    wrist.startAccelerometer().runUntil(100);

    assertThat(wrist.outputs).allMatch(samples -> Double.isFinite(samples[0]));
    assertThat(wrist.amplitudeAt(wrist.outputs, 170, 80)).isLessThan(0.5);
    assertThat(wrist.amplitudeAt(wrist.outputs, 72, 80)).isCloseTo(1, within(0.6));
  }

  @Test
  void theConvexCombinationFollowsTheBetterOfItsFilters() {
    for (List<String> pair : List.of(List.of("rls", "lms"), List.of("lms", "rls"))) {
      Wrist wrist =
          runner(
              Map.of(
                  "filter",
                  "convex",
                  "convex.first",
                  pair.get(0),
                  "convex.second",
                  pair.get(1),
                  "lms.step",
                  "0",
                  "comb-depth",
                  "0"));
      wrist.startAccelerometer().runUntil(40);

      assertThat(wrist.errorRms(wrist.outputs, 30)).isLessThan(0.3);
    }
  }

  @Test
  void refusesAConvexCombinationOfItself() {
    assertThatThrownBy(() -> new Wrist(Map.of("convex.first", "convex")))
        .hasMessageContaining("motion.convex.first");
  }

  @Test
  void coherenceWindowsNameTheAxisAndBandAndShowTheCancelling() {
    Wrist wrist = runner(Map.of()).startAccelerometer().runUntil(41);
    CoherenceWindow last = wrist.windows.get(wrist.windows.size() - 1);

    assertThat(wrist.windows).hasSize(9);
    assertThat(last.axis()).isEqualTo("Y");
    assertThat(170 / 60f).isBetween(last.motionLowHz(), last.motionHighHz());
    assertThat(last.motionHighHz() - last.motionLowHz()).isLessThan(2.5f);
    assertThat(last.band2Before()).isGreaterThan(0.9f);
    assertThat(last.band2After()).isLessThan(0.3f);
    assertThat(wrist.stage.residualMotion()).isLessThan(0.2);
  }

  @Test
  void motionThatIsNotCancelledIsReportedAsRemaining() {
    Wrist wrist = runner(Map.of("filter", "lms", "lms.step", "0"));
    assertThat(wrist.startAccelerometer().runUntil(30).stage.residualMotion()).isGreaterThan(0.8);
  }

  @Test
  void aPublishedFilterTakesTheCoherentAxisOverTheStrongest() {
    SingleAxisCanceller canceller =
        new SingleAxisCanceller(() -> new NormalisedLeastMeanSquares(8, 0.5, 1e-6), 100, 1);
    canceller.prefer(2);
    Random random = new Random(4);
    double[] wave = new double[1];
    double[] artefact = new double[1];
    for (int i = 0; i < 1000; i++) {
      double[] axes = {random.nextGaussian(), 0, 0.1 * random.nextGaussian()};
      wave[0] = 7 * axes[2];
      canceller.next(axes, wave, true, artefact);
    }
    assertThat(artefact[0]).isCloseTo(wave[0], within(1e-6));
  }
}
