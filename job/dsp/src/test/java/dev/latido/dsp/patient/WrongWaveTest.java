package dev.latido.dsp.patient;

import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.EXTREME_BRADYCARDIA;
import static dev.latido.dsp.alarm.AlertType.EXTREME_TACHYCARDIA;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_FIBRILLATION;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ECG;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.PPG;
import static dev.latido.dsp.patient.MonitoredPatient.bells;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WrongWaveTest {
  private static final Scenario PATIENT = Scenario.seeded(9);

  /** Only the baseline and the noise, for a test to draw its own waves on. */
  private static final Scenario BLANK = PATIENT.with(Episode.pause(0, Episode.FOREVER));

  private static double[] every(double seconds, double from, double to) {
    return DoubleStream.iterate(from, t -> t < to, t -> t + seconds).toArray();
  }

  private static void assertRate(MonitoredPatient patient, double bpm, double tolerance) {
    assertThat(patient.heartRatesFrom(10))
        .allSatisfy(rate -> assertThat(rate).isCloseTo(bpm, within(tolerance)));
  }

  /**
   * Paced at 75, with each spike on a sample. The wide QRS follows 70 ms after it, up to a time.
   */
  private static MonitoredPatient paced(
      double rateHz, DoubleUnaryOperator spike, double capturedUntil, double... spikeLags) {
    double[] beats = every(0.8, 0.4, capturedUntil);
    return new MonitoredPatient(BLANK.ecg(rateHz, "II", "V5"), 35, ECG)
        .alter(
            ECG,
            (t, x) ->
                x
                    - bells(t - 0.07, beats, 0.028)
                    + 0.35 * bells(t - 0.37, beats, 0.06)
                    + Arrays.stream(spikeLags)
                        .map(lag -> spike.applyAsDouble(Math.IEEEremainder(t - 0.4 - lag, 0.8)))
                        .sum());
  }

  /** 2 ms of 3 mV, and then the electrode's discharge. */
  private static double sharpSpike(double seconds) {
    return seconds < -1e-6 ? 0 : seconds < 0.0015 ? 3 : -0.25 * Math.exp(-seconds / 0.012);
  }

  /** One sample at 125 Hz, interpolated. */
  private static double ringingSpike(double seconds) {
    double angle = Math.PI * seconds * 125 + 1e-9;
    return 1.5 * Math.sin(angle) / angle * bells(seconds, new double[] {0}, 0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.68, 0.85})
  void countsNoPWavesInAHeartBlockWithARoundedQrs(double atrialSeconds) {
    double[] atria = every(atrialSeconds, 0.3, 45);
    double[] ventricles = every(1.7, 0.5, 45);
    MonitoredPatient block =
        new MonitoredPatient(BLANK, 40, ECG)
            .alter(
                ECG,
                (t, x) ->
                    x
                        + bells(t, ventricles, 0.027)
                        + 0.25 * bells(t - 0.35, ventricles, 0.06)
                        + 0.25 * bells(t, atria, 0.025))
            .run();
    assertRate(block, 60 / 1.7, 1);
    assertThat(block.raised()).contains(EXTREME_BRADYCARDIA);
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, 250, 500, 1000})
  void raisesAsystoleWhenOnlyTheSpikesRemain(double rateHz) {
    assertThat(paced(rateHz, WrongWaveTest::sharpSpike, 20, 0).run().raisedAt(ASYSTOLE))
        .isBetween(23.5, 24.5);
  }

  @Test
  void raisesAsystoleWhenOnlyRingingSpikesRemain() {
    assertThat(paced(250, WrongWaveTest::ringingSpike, 20, 0).run().raisedAt(ASYSTOLE))
        .isBetween(23.5, 24.5);
  }

  @Test
  void countsEachDualChamberBeatOnceAndLabelsItPaced() {
    for (DoubleUnaryOperator spike :
        List.<DoubleUnaryOperator>of(WrongWaveTest::sharpSpike, WrongWaveTest::ringingSpike)) {
      MonitoredPatient patient = paced(250, spike, 40, -0.2, 0).run();
      assertRate(patient, 75, 1);
      assertThat(patient.all(Beat.class)).allMatch(beat -> beat.label() == Beat.Label.PACED);
      assertThat(patient.physiological()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, 250, 360, 1000})
  void takesAnInfantsNarrowQrsForNoSpike(double rateHz) {
    Scenario infant = PATIENT.ecg(rateHz, "II", "V2").qrsWidth(0.5).heartRate(130);
    MonitoredPatient patient = new MonitoredPatient(infant, 30, ECG).run();
    assertRate(patient, 130, 4);
    assertThat(patient.all(Beat.class)).allMatch(beat -> beat.label() == Beat.Label.NORMAL);
  }

  @Test
  void findsTheSameSpikesThroughRestores() {
    for (DoubleUnaryOperator spike :
        List.<DoubleUnaryOperator>of(WrongWaveTest::sharpSpike, WrongWaveTest::ringingSpike)) {
      assertThat(paced(250, spike, 20, -0.2, 0).runWithRestores().log(32))
          .isEqualTo(paced(250, spike, 20, -0.2, 0).run().log(32));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fusion", "wavelet"})
  void countsNoPeakedTWaveTwiceAsTallAsItsQrs(String detector) {
    double[] beats = PATIENT.start().beatTimes(0, 35);
    assertRate(
        new MonitoredPatient(PATIENT, 30, ECG)
            .with("ecg.detector", detector)
            .alter(ECG, (t, x) -> x + 2 * bells(t - 0.27, beats, 0.028))
            .run(),
        72,
        4);
  }

  @Test
  void reads300AMinute() {
    MonitoredPatient patient =
        new MonitoredPatient(PATIENT.variability(0.01).heartRate(300), 20, ECG).run();
    assertRate(patient, 300, 5);
    assertThat(patient.raised()).contains(EXTREME_TACHYCARDIA);
  }

  @Test
  void takesARegularWideRhythmAt120ForNoFibrillation() {
    double[] beats = every(0.5, 0.3, 45);
    MonitoredPatient patient =
        new MonitoredPatient(BLANK, 40, ECG)
            .alter(
                ECG,
                (t, x) ->
                    x
                        + bells(t, beats, 0.03)
                        + 0.7 * bells(t - 0.07, beats, 0.03)
                        + 0.7 * bells(t - 0.32, beats, 0.05))
            .run();
    assertRate(patient, 120, 1);
    assertThat(patient.raised()).doesNotContain(VENTRICULAR_FIBRILLATION);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.2, 0.3, 0.4})
  void raisesAPauseOfJustOverFourSecondsWhereverTheTicksFall(double shiftSeconds) {
    for (double pause : new double[] {3.9, 4.05}) {
      double[] beats =
          DoubleStream.concat(
                  Arrays.stream(every(0.8, 0.3, 16)), Arrays.stream(every(0.8, 15.5 + pause, 30)))
              .map(t -> t + shiftSeconds)
              .toArray();
      MonitoredPatient patient =
          new MonitoredPatient(BLANK, 28, ECG)
              .alter(ECG, (t, x) -> x + bells(t, beats, 0.01))
              .run();
      assertThat(patient.raised().contains(ASYSTOLE)).isEqualTo(pause > 4);
    }
  }

  @Test
  void raisesAPlungeToJustOverTheExtremeLimitButNotASteadyRateThere() {
    Scenario even = PATIENT.variability(0);
    assertThat(
            new MonitoredPatient(even.with(Episode.suddenRate(15, 30, 42)), 30, ECG).run().raised())
        .contains(EXTREME_BRADYCARDIA);
    assertThat(new MonitoredPatient(even.heartRate(42), 30, ECG).run().raised())
        .doesNotContain(EXTREME_BRADYCARDIA);
  }

  /** A pulse that falls faster than it rises, into a trough before its dicrotic wave. */
  private static MonitoredPatient bandPassed(double[] pulses, DoubleUnaryOperator dicroticHeight) {
    return new MonitoredPatient(BLANK, 60, PPG)
        .relabel(PPG, "PPG")
        .alter(
            PPG,
            (t, x) ->
                500
                    + 200
                        * (bells(t, pulses, 0.055)
                            - 0.3 * bells(t - 0.13, pulses, 0.045)
                            + dicroticHeight.applyAsDouble(t) * bells(t - 0.3, pulses, 0.05)))
        .run();
  }

  @Test
  void findsTheMaximaOfABandPassedPulse() {
    double[] pulses = PATIENT.heartRate(98).start().pulseTimes(0, 65);
    assertThat(bandPassed(pulses, t -> 0.25).all(Pulse.class))
        .hasSizeGreaterThan(90)
        .allMatch(pulse -> bells(pulse.timeSeconds(), pulses, 0.03) > 0.5);
  }

  @Test
  void countsNoDicroticWaveThatIsAtTimesAsSteepAsItsPulse() {
    double[] pulses = PATIENT.heartRate(98).start().pulseTimes(0, 65);
    assertRate(bandPassed(pulses, t -> t % 8 > 6 ? 0.7 : 0.3), 98, 5);
  }

  @Test
  void countsEveryPulseOfATachycardiaThatFollowsATallDicroticWave() {
    double[] pulses = PATIENT.variability(0.01).heartRate(98).start().pulseTimes(0, 65);
    double[] doubled =
        DoubleStream.concat(
                Arrays.stream(pulses),
                Arrays.stream(pulses).filter(t -> t > 20).map(t -> t + 0.306))
            .toArray();
    assertThat(bandPassed(doubled, t -> t < 20 ? 0.3 : 0).raisedAt(EXTREME_TACHYCARDIA))
        .isBetween(22.0, 32.0);
  }
}
