package dev.latido.dsp.patient;

import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.ECG_POOR_SIGNAL;
import static dev.latido.dsp.alarm.AlertType.PPG_SENSOR_OFF;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ACCELEROMETER;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ECG;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.PPG;
import static dev.latido.dsp.patient.MonitoredPatient.bells;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.signal.Reading;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoHeartTest {
  private static final Scenario PATIENT = Scenario.seeded(5);

  private static double hum(double seconds) {
    return 0.3 * Math.sin(2 * Math.PI * 50 * seconds);
  }

  /** Hum, and bumps of any size and sign every second or two. */
  private static DoubleUnaryOperator openElectrode() {
    Random random = new Random(3);
    double[] times = new double[50];
    Arrays.setAll(times, i -> (i == 0 ? 0 : times[i - 1]) + 0.6 + 1.8 * random.nextDouble());
    double[] heights = random.doubles(times.length, -0.5, 0.5).toArray();
    return t ->
        hum(t)
            + 0.005 * random.nextGaussian()
            + IntStream.range(0, times.length)
                .mapToDouble(i -> heights[i] * bells(t, new double[] {times[i]}, 0.015))
                .sum();
  }

  private static MonitoredPatient underALamp(double fromSeconds, double bpm) {
    Random noise = new Random(1);
    return new MonitoredPatient(PATIENT, 70, PPG, ACCELEROMETER)
        .alter(
            PPG,
            (t, x) ->
                t < fromSeconds
                    ? x
                    : 3000 + 100 * Math.sin(2 * Math.PI * t * bpm / 60) + 2 * noise.nextGaussian());
  }

  @ParameterizedTest
  @ValueSource(doubles = {34, 71, 160})
  void reportsAWatchThatIsPutUnderALampAsOff(double flickerBpm) {
    MonitoredPatient watch = underALamp(20, flickerBpm).run();
    assertThat(watch.raised()).containsExactly(PPG_SENSOR_OFF);
    assertThat(watch.vitalsFrom(36))
        .allMatch(vitals -> vitals.heartRateBpm().reason() == Reading.Reason.SENSOR_OFF);
  }

  @ParameterizedTest
  @ValueSource(doubles = {34, 71, 160})
  void reportsAWatchThatWasNeverWornAsOff(double flickerBpm) {
    MonitoredPatient watch = underALamp(0, flickerBpm).run();
    assertThat(watch.raised()).containsExactly(PPG_SENSOR_OFF);
    assertThat(watch.heartRatesFrom(10)).allMatch(bpm -> bpm.isNaN());
  }

  @Test
  void takesAChargersLightThatStopsPulsingForNoAsystole() {
    Random noise = new Random(1);
    MonitoredPatient watch =
        new MonitoredPatient(PATIENT, 60, PPG, ACCELEROMETER)
            .alter(
                PPG,
                (t, x) ->
                    500
                        + (t < 40 ? 200 * (1 - Math.cos(2 * Math.PI * t / 1.25)) : 0)
                        + noise.nextGaussian())
            .run();
    assertThat(watch.raised()).containsExactly(PPG_SENSOR_OFF);
  }

  @Test
  void readsThePulseAgainOnceTheWatchIsPutBackOn() {
    MonitoredPatient watch =
        new MonitoredPatient(PATIENT, 70, PPG, ACCELEROMETER)
            .alter(PPG, (t, x) -> t < 20 || t > 45 ? x : 3000 + 100 * Math.sin(7 * t))
            .run();
    assertThat(watch.heartRatesFrom(62)).allMatch(bpm -> Math.abs(bpm - 72) < 4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 70, 120, 180, 240})
  void keepsThePulseOfAStillPatientWhoseRateNeverVaries(double bpm) {
    MonitoredPatient paced =
        new MonitoredPatient(PATIENT.variability(0).heartRate(bpm), 60, PPG, ACCELEROMETER).run();
    assertThat(paced.heartRatesFrom(10)).allMatch(rate -> Math.abs(rate - bpm) < 1);
  }

  @Test
  void reportsAnEcgThatNeverShowedABeatAsTechnical() {
    MonitoredPatient recorder =
        new MonitoredPatient(PATIENT.with(Episode.pause(0, Episode.FOREVER)), 40, ECG).run();
    assertThat(recorder.raised()).containsExactly(ECG_POOR_SIGNAL);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30})
  void reportsHumAndKnocksAsTechnical(double fromSeconds) {
    DoubleUnaryOperator open = openElectrode();
    MonitoredPatient recorder =
        new MonitoredPatient(PATIENT, 70, ECG)
            .alter(ECG, (t, x) -> t < fromSeconds ? x : open.applyAsDouble(t))
            .run();
    assertThat(recorder.raised()).containsExactly(ECG_POOR_SIGNAL);
    assertThat(recorder.heartRatesFrom(fromSeconds + 4)).allMatch(bpm -> bpm.isNaN());
  }

  @Test
  void raisesAsystoleUnderHumThatWasThereWithTheBeats() {
    Scenario arrest = PATIENT.mains(50, 0.3).with(Episode.pause(15, 30));
    assertThat(new MonitoredPatient(arrest, 30, ECG).run().raisedAt(ASYSTOLE))
        .isBetween(18.0, 19.5);
  }

  @Test
  void goesOnReadingAHeartWhenHumSetsIn() {
    Scenario irregular = PATIENT.with(Episode.atrialFibrillation(0, 100, 80));
    MonitoredPatient patient =
        new MonitoredPatient(irregular, 50, ECG)
            .alter(ECG, (t, x) -> t < 20 ? x : x + hum(t))
            .run();
    assertThat(patient.heartRatesFrom(32)).allMatch(bpm -> bpm > 60 && bpm < 100);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void takesNoiseWhoseLevelChangesForNoArrhythmia(long seed) {
    Random noise = new Random(seed);
    double[] levels = {0.02, 0.5, 1.6, 0.15, 0.3};
    MonitoredPatient patient =
        new MonitoredPatient(PATIENT, 48, ECG)
            .alter(ECG, (t, x) -> x + levels[(int) (t / 10)] * noise.nextGaussian())
            .run();
    assertThat(patient.physiological()).isEmpty();
    assertThat(patient.heartRatesFrom(8)).allMatch(bpm -> bpm.isNaN() || Math.abs(bpm - 72) < 12);
  }

  @Test
  void givesTheSameResultsThroughRestores() {
    assertThat(underALamp(10, 71).runWithRestores().log(65))
        .isEqualTo(underALamp(10, 71).run().log(65));
  }
}
