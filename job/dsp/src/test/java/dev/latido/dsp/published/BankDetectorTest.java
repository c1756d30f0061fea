package dev.latido.dsp.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.systole.SystoleDetector;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BankDetectorTest {
  private static final double ECG_HZ = QrsDetector.RATE_HZ;
  private static final double PPG_HZ = SystoleDetector.RATE_HZ;
  private static final Scenario CALM = Scenario.seeded(3).ecg(ECG_HZ, "II").ppgRate(PPG_HZ);

  @ParameterizedTest
  @CsvSource({
    "histogram, published, 72, 1",
    "histogram, auto, 30, -0.2",
    "histogram, 12-14, 200, 1",
    "derivative, published, 180, -5",
    "derivative, auto, 50, 1",
    "wavelet, published, 40, -0.2",
    "wavelet, published, 220, 1",
    "level, published, 72, 1"
  })
  void findsEveryBeatAndNothingElse(String method, String band, double bpm, double gain) {
    SimulatedPatient patient = CALM.heartRate(bpm).start();
    double[] found = run(qrs(method, band), ecg(patient, gain), ECG_HZ, 0.85);
    assertThat(found).containsExactly(patient.beatTimes(0, 40), within(0.03));
  }

  @ParameterizedTest
  @CsvSource({"published, 72", "auto, 45", "auto, 150"})
  void findsEveryPulseButNoDicroticWave(String band, double bpm) {
    SimulatedPatient patient = CALM.heartRate(bpm).start();
    double[] pulses = patient.pulseTimes(0, 39);
    double[] light =
        highPassed(patient.ppg().until(pulses[pulses.length - 1] + 0.2)[1], PPG_HZ, -1);
    BankDetector detector =
        Settings.of(PublishedPulseSettings.class, Map.of("band", band)).histogram();
    assertThat(run(detector, light, PPG_HZ, 0.6)).containsExactly(pulses, within(0.04));
  }

  @ParameterizedTest
  @ValueSource(strings = {"histogram", "derivative", "wavelet", "level"})
  void longAsystoleIsNotFilledWithNoise(String method) {
    SimulatedPatient patient = CALM.with(Episode.pause(10, 25)).start();
    double[] found = run(qrs(method, "published"), ecg(patient, 1), ECG_HZ, 0.85);
    assertThat(found).containsExactly(patient.beatTimes(0, 40), within(0.03));
  }

  @Test
  void bankLeavesBandThatInterferenceFills() {
    double[] samples = ecg(CALM.start(), 1);
    BankDetector clean = qrs("histogram", "auto");
    run(clean, samples, ECG_HZ, 0.85);
    Band best = Band.ECG_BANK.get(clean.chosenBand());
    double cycles = (best.lowHz() + best.highHz()) / 2 / ECG_HZ;
    Arrays.setAll(
        samples, i -> samples[i] + (i > 640 ? 0.3 * Math.sin(2 * Math.PI * cycles * i) : 0));
    BankDetector disturbed = qrs("histogram", "auto");
    double[] found = run(disturbed, samples, ECG_HZ, 0.85);
    assertThat(disturbed.chosenBand()).isNotEqualTo(clean.chosenBand());
    assertThat(Arrays.stream(found).filter(t -> t >= 20).toArray())
        .containsExactly(CALM.start().beatTimes(20, 40), within(0.03));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 1200})
  void recoversFromWildSample(int at) {
    double[] samples = ecg(CALM.start(), 1);
    samples[at] = 1e12;
    double[] found = run(qrs("histogram", "published"), samples, ECG_HZ, 0.85);
    assertThat(Arrays.stream(found).filter(t -> t >= 20).toArray())
        .containsExactly(CALM.start().beatTimes(20, 40), within(0.03));
  }

  @Property(tries = 8, seed = "1")
  void restoreAtAnyPointChangesNothing(
      @ForAll @IntRange(max = 5000) int at, @ForAll @IntRange(max = 3) int which) {
    String method = List.of("histogram", "derivative", "wavelet", "level").get(which);
    double[] samples = ecg(CALM.with(Episode.looseLead(12, 5)).start(), 1);
    List<Double> found = new ArrayList<>();
    BankDetector detector = qrs(method, "auto");
    for (int i = 0; i < samples.length; i++) {
      if (i == at) {
        detector = StateIo.restore(StateIo.save(detector), qrs(method, "auto"));
      }
      detector.next(samples[i], position -> found.add(position / ECG_HZ));
    }
    detector.finish(position -> found.add(position / ECG_HZ));
    assertThat(run(qrs(method, "auto"), samples, ECG_HZ, 0.85))
        .containsExactly(found.toArray(Double[]::new));
  }

  @Test
  void thresholdLiesBetweenBaselineAndPeaks() {
    LevelHistogram histogram =
        new LevelHistogram().count(1000, i -> i % 50 == 0 ? 90 + i % 11 : i % 13, 100);
    assertThat(histogram.thresholdLevel()).isBetween(13, 50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"20-10", "10-64", "wide", ""})
  void unusableBandIsRefused(String band) {
    assertThatThrownBy(() -> qrs("histogram", band))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("LOW-HIGH");
  }

  private static BankDetector qrs(String method, String band) {
    PublishedQrsSettings settings = Settings.of(PublishedQrsSettings.class, Map.of("band", band));
    return switch (method) {
      case "histogram" -> settings.histogram();
      case "derivative" -> settings.derivative();
      case "wavelet" -> settings.wavelet();
      default -> settings.level();
    };
  }

  private static double[] ecg(SimulatedPatient patient, double gain) {
    double[] beats = patient.beatTimes(0, 40);
    return highPassed(patient.ecg().until(beats[beats.length - 1] + 0.1)[0], ECG_HZ, gain);
  }

  private static double[] highPassed(float[] raw, double rateHz, double gain) {
    IirFilter filter = new IirFilter(Butterworth.highPass(1, 0.5, rateHz));
    filter.settleAt(raw[0]);
    double[] passed = new double[raw.length];
    Arrays.setAll(passed, i -> gain * filter.next(raw[i]));
    return passed;
  }

  /** The times of the events, each of which must come within the delay once 3 s have passed. */
  private static double[] run(
      BankDetector detector, double[] samples, double rateHz, double mostDelaySeconds) {
    DoubleStream.Builder found = DoubleStream.builder();
    for (int i = 0; i < samples.length; i++) {
      double now = i / rateHz;
      detector.next(
          samples[i],
          position -> {
            assertThat(now).isLessThan(Math.max(3, position / rateHz + mostDelaySeconds));
            found.add(position / rateHz);
          });
    }
    detector.finish(position -> found.add(position / rateHz));
    return found.build().toArray();
  }
}
