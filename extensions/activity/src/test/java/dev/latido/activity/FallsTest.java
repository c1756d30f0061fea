package dev.latido.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FallsTest {
  private static final Scenario CALM = Scenario.seeded(1);

  @ParameterizedTest
  @CsvSource({"20, 16, 3", "25, 2, 5", "50, 4, 8", "50, 16, 2.5", "100, 16, 4", "1000, 16, 6"})
  void aFallIsFoundAtAnyRateAndRangeHoweverTheSensorIsTurned(
      double rateHz, float rangeG, double peakG) {
    for (Episode before :
        List.of(
            Episode.walking(0, 19, 100), Episode.running(0, 19, 160), Episode.walking(0, 1, 100))) {
      Scenario fall = CALM.accelerometerRate(rateHz).with(before, Episode.fall(20, 30, peakG));
      assertThat(Wave.of(fall, 60).turned(new Random(1)).clipped(rangeG).falls())
          .as("after %s", before)
          .singleElement()
          .satisfies(cue -> assertThat(cue.timeSeconds()).isBetween(20.7, 23.2));
    }
  }

  /** Upright along z until 10 s, with a dip before a blow, and then turned and bouncing. */
  private static Wave knock(
      double dipSeconds, double peakG, double degrees, double bounceG, double restlessG) {
    return Wave.drawn(
        20,
        t -> {
          double angle = t < 10 ? 0 : Math.toRadians(degrees);
          double g =
              t < 10 - dipSeconds
                  ? 1
                  : t < 10 ? 0.3 : t < 10.09 ? peakG : 1 + bounceG * StepsTest.sine(1.8 * t);
          double restless = t < 10 ? 0 : restlessG * StepsTest.sine(0.9 * t);
          return new double[] {g * Math.sin(angle), restless, g * Math.cos(angle)};
        });
  }

  @ParameterizedTest
  @CsvSource({
    "0.3, 3, 90, 0",
    "0.4, 5, 70, 0",
    "0.2, 4, 100, 0",
    "0.4, 8, 90, 0",
    "0.3, 4, 90, 0.15"
  })
  void theFallOfTheTextbooksIsFound(
      double dipSeconds, double peakG, double degrees, double restlessG) {
    assertThat(knock(dipSeconds, peakG, degrees, 0, restlessG).falls()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "sitting down hard, 0.3, 3, 20, 0",
    "jumping, 0.5, 6, 0, 0",
    "stumbling, 0.2, 4, 10, 0.25",
    "walking on with the arm turned, 0.3, 4, 80, 0.25",
    "lying down gently, 0, 1.3, 90, 0"
  })
  void otherKnocksAreNoFalls(
      String name, double dipSeconds, double peakG, double degrees, double bounceG) {
    assertThat(knock(dipSeconds, peakG, degrees, bounceG, 0).falls()).as(name).isEmpty();
  }

  @Test
  void exerciseThatStopsDeadIsNoFall() {
    Scenario busy =
        CALM.with(
            Episode.running(5, 20, 170).every(90),
            Episode.cycling(35, 20, 90).every(90),
            Episode.armMotion(65, 15, 1).every(90));
    assertThat(Wave.of(busy, 900).falls()).isEmpty();
  }

  @Test
  void nothingIsMadeOfAnImpactThatNoSamplesFollow() {
    Wave wave = Wave.of(CALM.with(Episode.fall(20, 30, 4)), 40);
    Arrays.fill(wave.axes()[0], 22 * 50, 24 * 50, Float.NaN);
    assertThat(wave.falls()).isEmpty();
  }
}
