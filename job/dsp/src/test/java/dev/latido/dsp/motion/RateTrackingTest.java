package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.Wrist.pulseAt;
import static dev.latido.dsp.motion.Wrist.pulseShape;
import static dev.latido.dsp.motion.Wrist.steps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.signal.Reading;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RateTrackingTest {
  private final Wrist wrist = new Wrist();

  RateTrackingTest() {
    wrist.motionG = steps(150, 0, 1000);
  }

  /** A sum of random tones up to 4 Hz, in bursts, with no rhythm that lasts. */
  private static DoubleUnaryOperator flailing(long seed) {
    double[] draws = new Random(seed).doubles(80).toArray();
    return t -> {
      double sum = 0;
      for (int i = 0; i < draws.length; i += 2) {
        sum += Math.sin(2 * Math.PI * ((0.3 + 3.7 * draws[i]) * t + draws[i + 1]));
      }
      return 0.1 * sum * (1 + 0.8 * Math.sin(1.3 * t));
    };
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 62, 118, 205})
  void findsASteadyRateUnderAStrongerCadence(double bpm) {
    wrist.pulse = pulseAt(bpm);
    Reading rate = wrist.startAccelerometer().runUntil(20).stage.rate();

    assertThat(rate.value()).isCloseTo(bpm, within(1.0));
    assertThat(rate.quality()).isGreaterThan(0.7);
  }

  @Test
  void followsARisingRateThroughTheCadence() {
    // The rate is 100 + t / 2, so its mean over the 8 s up to t is 98 + t / 2.
    wrist.pulse = t -> pulseShape((100 * t + t * t / 4) / 60);
    wrist.startAccelerometer().runUntil(162);

    for (int t = 10; t <= 160; t += 2) {
      double tolerance = Math.abs(t - 104) < 20 ? 6 : 1;
      assertThat(wrist.rateAt(t + 0.5).value())
          .as("at %d s", t)
          .isCloseTo(98 + t / 2.0, within(tolerance));
    }
  }

  @Test
  void holdsThroughIrregularMotionThatIsOnlyPartlySensed() {
    DoubleUnaryOperator unsensed = flailing(2);
    wrist.pulse = pulseAt(93);
    wrist.motionG = flailing(1);
    wrist.artefactPerG = t -> 6 + 2 * Math.sin(t / 5);
    wrist.ppgFault = t -> 1.5 * unsensed.applyAsDouble(t);
    wrist.startAccelerometer().runUntil(90);

    for (int t = 12; t < 90; t += 2) {
      assertThat(wrist.rateAt(t + 0.5).value()).as("at %d s", t).isCloseTo(93, within(3.0));
    }
  }

  @Test
  void findsALostTrackAgain() {
    wrist.pulse = t -> pulseShape(t * (t < 40 ? 70 : 185) / 60);
    wrist.startAccelerometer().runUntil(57);

    assertThat(wrist.rateAt(39).value()).isCloseTo(70, within(1.0));
    assertThat(wrist.stage.rate().value()).isCloseTo(185, within(1.0));
  }

  @Test
  void countsByTheTimelineWhenTheDevicesRateIsOff() {
    wrist.clockRatio = 1.02;
    wrist.pulse = pulseAt(180);
    assertThat(wrist.startAccelerometer().runUntil(40).stage.rate().value())
        .isCloseTo(180, within(0.8));
  }

  @Test
  void withholdsTheRateOnceThePulseIsGone() {
    Random random = new Random(1);
    wrist.motionG = flailing(1);
    wrist.pulse = t -> t < 20 ? pulseShape(1.5 * t) : 2 * random.nextGaussian();
    wrist.startAccelerometer().runUntil(120);

    assertThat(wrist.rateAt(19).isPresent()).isTrue();
    assertThat(wrist.rates.subList(50 * 50, 120 * 50)).allMatch(rate -> rate.quality() < 0.25);
    assertThat(wrist.rates).contains(Reading.withheld(Reading.Reason.MOTION));
  }

  @Test
  void inMotionOverrulesIntervalsButAtRestNeverHidesThem() {
    Reading racing = Reading.of(190, 0.4);
    Reading none = Reading.withheld(Reading.Reason.TOO_FEW_BEATS);
    wrist.motionG = steps(150, 10, 30);

    assertThat(wrist.startAccelerometer().runUntil(5).stage.pulseRate(racing)).isEqualTo(racing);
    assertThat(wrist.runUntil(30).stage.pulseRate(racing).value()).isCloseTo(72, within(2.0));
    assertThat(wrist.runUntil(41).stage.pulseRate(racing)).isEqualTo(racing);
    assertThat(wrist.stage.pulseRate(none)).isEqualTo(none);
  }
}
