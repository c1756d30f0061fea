package dev.latido.dsp.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.PpgSettings;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.SimulatedSignal;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The published pulse rate of simulated patients, through the whole PPG analysis. */
class SimulatedExerciseTest {
  private static final int SECONDS = 90;

  private final Map<Double, Reading> rates = new HashMap<>();

  @Test
  void followsARunnerWhoseHeartSpeedsUp() {
    SimulatedPatient patient =
        analyse(
            Episode.running(10, Episode.FOREVER, 165),
            Episode.rateChange(20, Episode.FOREVER, 125));
    assertRate(patient, 46, 2);
  }

  @Test
  void holdsThroughIrregularArmMotion() {
    assertRate(analyse(Episode.armMotion(10, Episode.FOREVER, 0.6)), 10, 3);
  }

  @Test
  void showsASuddenTachycardiaAtRestAfterARun() {
    assertRate(
        analyse(Episode.running(5, 30, 150), Episode.suddenRate(46, Episode.FOREVER, 170)), 56, 3);
  }

  @Test
  void givesNoRateForAPauseAtRestAfterARun() {
    analyse(Episode.running(5, 30, 150), Episode.pause(42, 20));
    assertThat(rates.get(50.0).isPresent()).isFalse();
  }

  private void assertRate(SimulatedPatient patient, int fromSeconds, double toleranceBpm) {
    for (int t = fromSeconds; t < SECONDS; t += 2) {
      assertThat(rates.get((double) t).value())
          .as("at %d s", t)
          .isCloseTo(patient.heartRateBpm(t), within(toleranceBpm));
    }
  }

  private SimulatedPatient analyse(Episode... episodes) {
    SimulatedPatient patient = Scenario.seeded(1).with(episodes).start();
    MotionSettings settings = Settings.defaults(MotionSettings.class);
    AccelerometerAnalysis accelerometer = new AccelerometerAnalysis(settings);
    accelerometer.start(format(patient.accelerometer()));
    PpgAnalysis ppg =
        new PpgAnalysis(
            Settings.defaults(PpgSettings.class),
            settings,
            Settings.defaults(OximetrySettings.class),
            format(patient.ppg()),
            accelerometer);
    Consumer<Result> out =
        result -> {
          if (result instanceof PpgFrame frame) {
            rates.put(frame.timeSeconds(), frame.pulseRateBpm());
          }
        };
    for (int second = 1; second <= SECONDS; second++) {
      float[][] axes = patient.accelerometer().until(second + 0.5);
      accelerometer.accept(
          axes, 0, axes[0].length, Timebase.steady(patient.accelerometer().rateHz()), out);
      float[][] light = patient.ppg().until(second);
      ppg.accept(light, 0, light[0].length, Timebase.steady(patient.ppg().rateHz()), out);
    }
    return patient;
  }

  private static StreamFormat format(SimulatedSignal signal) {
    return new StreamFormat(signal.rateHz(), signal.labels());
  }
}
