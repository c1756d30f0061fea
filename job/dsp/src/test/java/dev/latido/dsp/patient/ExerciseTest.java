package dev.latido.dsp.patient;

import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.BREATHING_RATE_HIGH;
import static dev.latido.dsp.alarm.AlertType.EXTREME_TACHYCARDIA;
import static dev.latido.dsp.alarm.AlertType.HEART_RATE_HIGH;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_FIBRILLATION;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_TACHYCARDIA;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ACCELEROMETER;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ECG;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.PPG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.signal.Reading;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExerciseTest {
  private static final Scenario RESTING = Scenario.seeded(11).variability(0.01);

  /** Runs from 20 to 220 s. The heart reaches 165 at 110 s, and is back at 310 s. */
  private static final Scenario RUNNER =
      RESTING.with(Episode.running(20, 200, 150), Episode.gradualRate(20, 200, 165));

  private static MonitoredPatient withPatch(Scenario scenario, double seconds) {
    return new MonitoredPatient(scenario, seconds, ECG, ACCELEROMETER);
  }

  @ParameterizedTest
  @EnumSource(names = {"ECG", "PPG"})
  void raisesNothingForARunAndItsRecovery(MonitoredPatient.Sensor sensor) {
    MonitoredPatient runner = new MonitoredPatient(RUNNER, 330, sensor, ACCELEROMETER).run();
    assertThat(runner.heartRatesFrom(150).get(0)).isCloseTo(165, within(4.0));
    assertThat(runner.physiological()).isEmpty();
  }

  @Test
  void raisesNothingForACyclist() {
    Scenario cyclist =
        RESTING.with(Episode.cycling(20, 200, 110), Episode.gradualRate(20, 200, 155));
    MonitoredPatient run = withPatch(cyclist, 220).run();
    assertThat(run.vitalsFrom(200).get(0).activityG()).isBetween(0.04, 0.07);
    assertThat(run.physiological()).isEmpty();
  }

  @Test
  void raisesNothingWhenTheStreamStartsInMidRun() {
    assertThat(
            withPatch(RESTING.heartRate(170).with(Episode.running(0, 60, 160)), 60)
                .run()
                .physiological())
        .isEmpty();
  }

  @Test
  void keepsFixedLimitsWithoutAnAccelerometerOrWhenToldTo() {
    assertThat(new MonitoredPatient(RUNNER, 150, ECG).run().physiological())
        .containsExactlyInAnyOrder(HEART_RATE_HIGH, EXTREME_TACHYCARDIA);
    assertThat(
            withPatch(RUNNER, 150).with("alarms.allow-for-exercise", "false").run().physiological())
        .containsExactlyInAnyOrder(HEART_RATE_HIGH, EXTREME_TACHYCARDIA);
  }

  @Test
  void raisesAJumpToARateThatARunCouldReach() {
    Scenario jump =
        RESTING.with(
            Episode.running(20, 200, 150),
            Episode.gradualRate(20, 200, 115),
            Episode.suddenRate(150, 60, 170));
    assertThat(withPatch(jump, 180).run().raisedAt(EXTREME_TACHYCARDIA)).isBetween(150.0, 162.0);
  }

  @Test
  void raisesARateBeyondWhatTheActivityExplains() {
    Episode racing = Episode.gradualRate(20, 200, 185);
    assertThat(
            withPatch(RESTING.with(Episode.cycling(20, 200, 110), racing), 150)
                .run()
                .physiological())
        .contains(EXTREME_TACHYCARDIA);
    assertThat(
            withPatch(RESTING.with(Episode.running(20, 200, 150), racing), 150)
                .run()
                .physiological())
        .isEmpty();
  }

  @Test
  void raisesARateThatStaysHighLongAfter() {
    Scenario stuck = RESTING.with(Episode.running(20, 100, 150), Episode.gradualRate(20, 600, 150));
    assertThat(withPatch(stuck, 450).run().raisedAt(HEART_RATE_HIGH))
        .isBetween(120 + 120.0, 120 + 300.0);
  }

  @Test
  void doesNotExcuseATachycardiaThatBeganAtRest() {
    Scenario walksOff = RESTING.heartRate(150).with(Episode.running(40, 100, 110));
    assertThat(withPatch(walksOff, 140).run().all(Alert.class))
        .isNotEmpty()
        .allMatch(alert -> alert.state() == Alert.State.RAISED);
  }

  @Test
  void takesAFewSecondsOfMovementForNoExercise() {
    Scenario turnsOver =
        RESTING.with(Episode.armMotion(30, 6, 0.5), Episode.gradualRate(20, 200, 134));
    assertThat(withPatch(turnsOver, 135).run().physiological()).containsExactly(HEART_RATE_HIGH);
  }

  @Test
  void raisesLethalRhythmsInARun() {
    assertThat(withPatch(RUNNER.with(Episode.pause(130, 20)), 145).run().raisedAt(ASYSTOLE))
        .isBetween(133.0, 135.0);
    assertThat(
            withPatch(RUNNER.with(Episode.ventricularFibrillation(130, 20)), 145)
                .run()
                .raisedAt(VENTRICULAR_FIBRILLATION))
        .isBetween(132.0, 138.0);
    assertThat(
            withPatch(RUNNER.with(Episode.ventricularTachycardia(130, 20, 175)), 145)
                .run()
                .raisedAt(VENTRICULAR_TACHYCARDIA))
        .isBetween(131.0, 136.0);
  }

  @Test
  void allowsFastBreathingOnlyWithTheExercise() {
    Scenario panting = RESTING.heartRate(110).breathing(32);
    assertThat(withPatch(panting, 120).run().physiological()).containsExactly(BREATHING_RATE_HIGH);
    MonitoredPatient runner = withPatch(panting.with(Episode.running(0, 200, 150)), 120).run();
    assertThat(runner.vitalsFrom(100).get(0).breathsPerMin().value()).isCloseTo(32, within(2.0));
    assertThat(runner.physiological()).isEmpty();
  }

  @Test
  void withholdsBreathingFromAPulseInMotionAndGivesItAgainAtRest() {
    MonitoredPatient runner =
        new MonitoredPatient(RESTING.with(Episode.running(0, 100, 150)), 180, PPG, ACCELEROMETER)
            .run();
    assertThat(runner.vitalsFrom(20).subList(0, 40))
        .allMatch(vitals -> vitals.breathsPerMin().reason() == Reading.Reason.MOTION);
    assertThat(runner.vitalsFrom(170).get(0).breathsPerMin().value()).isCloseTo(15, within(1.0));
  }

  @Test
  void withholdsARateThatIsOnlyTheArmsSwing() {
    Random noise = new Random(1);
    Scenario noPulse = RESTING.perfusion(0).with(Episode.running(0, 200, 124));
    // A strap that slips distorts the artefact, which a linear filter then cannot remove.
    MonitoredPatient runner =
        new MonitoredPatient(noPulse, 200, PPG, ACCELEROMETER)
            .relabel(PPG, "GREEN")
            .alter(PPG, (t, x) -> x + 0.5 * Math.abs(x - 80_000) + 60 * noise.nextGaussian())
            .run();
    assertThat(runner.heartRatesFrom(20)).allMatch(bpm -> bpm.isNaN());
  }

  @Test
  void givesTheSameResultsThroughRestores() {
    Scenario jump =
        RESTING.heartRate(110).with(Episode.running(0, 60, 150), Episode.suddenRate(25, 30, 165));
    assertThat(new MonitoredPatient(jump, 45, ECG, PPG, ACCELEROMETER).runWithRestores().log(42))
        .anyMatch(line -> line.startsWith("EXTREME_TACHYCARDIA"))
        .isEqualTo(new MonitoredPatient(jump, 45, ECG, PPG, ACCELEROMETER).run().log(42));
  }
}
