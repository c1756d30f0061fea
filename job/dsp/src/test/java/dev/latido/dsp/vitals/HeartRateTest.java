package dev.latido.dsp.vitals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.history.History;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeartRateTest {
  private static final Scenario STEADY = Scenario.seeded(1).variability(0);

  @ParameterizedTest
  @ValueSource(doubles = {25, 60, 150, 250})
  void followsTheSimulatedRate(double bpm) {
    assertThat(rateAt(STEADY.heartRate(bpm), 30).value()).isCloseTo(bpm, within(0.02 * bpm));
  }

  @Test
  void aPauseLowersTheRateWhileItLastsAndThenLeavesNone() {
    Scenario pause = STEADY.heartRate(60).with(Episode.pause(20, 15));
    assertThat(rateAt(pause, 24).value()).isBetween(25.0, 45.0);
    assertThat(rateAt(pause, 30).isPresent()).isFalse();
  }

  @Test
  void isWithheldWithItsReason() {
    assertThat(rateAt(STEADY, 2).reason()).isEqualTo(Reason.LEARNING);
    assertThat(rateAt(STEADY.with(Episode.leadOff(10, 30)), 30).reason())
        .isEqualTo(Reason.SENSOR_OFF);
    assertThat(rateAt(STEADY.with(Episode.looseLead(10, 30)), 30).reason())
        .isEqualTo(Reason.POOR_SIGNAL);
  }

  @Test
  void fusionLeansToTheBetterSourceAndNeverAveragesTwoThatDisagree() {
    assertThat(HeartRate.fuse(Reading.of(70, 1), Reading.of(74, 0.3)).value())
        .isBetween(70.0, 70.1);
    assertThat(HeartRate.fuse(Reading.of(70, 0.2), Reading.of(74, 1)).value())
        .isBetween(73.5, 74.0);
    assertThat(HeartRate.fuse(Reading.of(120, 0.9), Reading.of(60, 1)).value()).isEqualTo(120);
    assertThat(HeartRate.fuse(Reading.of(120, 0.4), Reading.of(60, 1)).value()).isEqualTo(60);
    assertThat(HeartRate.fuse(Reading.ABSENT, Reading.withheld(Reason.MOTION)).reason())
        .isEqualTo(Reason.MOTION);
  }

  private static Reading rateAt(Scenario scenario, int seconds) {
    History history = new History();
    float[][] samples = scenario.start().ecg().until(seconds + 4);
    new EcgAnalysis(Settings.defaults(EcgSettings.class), StreamFormat.of(250, "II"))
        .accept(samples, 0, samples[0].length, Timebase.steady(250), history::add);
    history.advanceTo(seconds);
    return HeartRate.fromEcg(history);
  }
}
