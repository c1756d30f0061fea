package dev.latido.dsp.alarm;

import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.ECG_POOR_SIGNAL;
import static dev.latido.dsp.alarm.AlertType.ECG_SENSOR_OFF;
import static dev.latido.dsp.alarm.AlertType.EXTREME_BRADYCARDIA;
import static dev.latido.dsp.alarm.AlertType.EXTREME_TACHYCARDIA;
import static dev.latido.dsp.alarm.AlertType.IRREGULAR_RHYTHM;
import static dev.latido.dsp.alarm.AlertType.PPG_SENSOR_OFF;
import static dev.latido.dsp.alarm.AlertType.PPG_STREAM_STOPPED;
import static dev.latido.dsp.alarm.AlertType.PULSE_DEFICIT;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_FIBRILLATION;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_TACHYCARDIA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.alarm.AlarmRun.Worn;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.TrueBeat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RhythmAlertsTest {
  private static final Scenario PATIENT = Scenario.seeded(7);

  private static AlarmRun watch(Worn worn, double seconds, Episode... episodes) {
    return AlarmRun.of(PATIENT.with(episodes), worn, seconds).runUntil(seconds);
  }

  /** Checks that there is one episode, raised in a stretch of time and cleared after a moment. */
  private static Alert assertEpisode(
      AlarmRun monitor, AlertType type, double earliest, double latest, double over) {
    List<Alert> alerts = monitor.of(type);
    assertThat(alerts).map(Alert::state).containsExactly(Alert.State.RAISED, Alert.State.CLEARED);
    assertThat(alerts.get(0).timeSeconds()).isBetween(earliest, latest);
    assertThat(alerts.get(1).timeSeconds()).isGreaterThan(over);
    assertThat(alerts.get(1).raisedSeconds()).isEqualTo(alerts.get(0).timeSeconds());
    return alerts.get(0);
  }

  @ParameterizedTest
  @EnumSource
  void raisesAsystoleAfterFourSecondsWithAnySensor(Worn worn) {
    double[] before = PATIENT.with(Episode.pause(20, 10)).start().beatTimes(0, 25);
    double last = before[before.length - 1];
    Alert alert =
        assertEpisode(watch(worn, 45, Episode.pause(20, 10)), ASYSTOLE, last + 4, last + 5.1, 30);
    assertThat(alert.onsetSeconds()).isCloseTo(last, within(0.5));
    assertThat(alert.priority()).isEqualTo(Alert.Priority.HIGH);
  }

  @Test
  void keepsOneAsystoleAlertThroughAStrayBeat() {
    Episode[] pauses = {Episode.pause(20, 8), Episode.pause(29, 8)};
    assertThat(PATIENT.with(pauses).start().beatTimes(21, 36)).isNotEmpty();
    assertEpisode(watch(Worn.BOTH, 50, pauses), ASYSTOLE, 23, 26, 37);
  }

  @Test
  void showsTheLastBeatsAndTheFlatLineAsEvidence() {
    Evidence evidence = watch(Worn.BOTH, 26, Episode.pause(20, 10)).of(ASYSTOLE).get(0).evidence();
    assertThat(evidence.limit()).isEqualTo(4);
    assertThat(evidence.value()).isBetween(4.0, 4.5);
    assertThat(evidence.ppg().samples()).hasSize((int) (8 * evidence.ppg().rateHz()));
    float[] ecg = evidence.ecg().samples();
    assertThat(ecg).hasSize((int) (8 * evidence.ecg().rateHz()));
    double[] tops = new double[4];
    for (int i = 0; i < ecg.length; i++) {
      tops[4 * i / ecg.length] = Math.max(tops[4 * i / ecg.length], Math.abs(ecg[i]));
    }
    assertThat(tops[0]).isGreaterThan(0.5);
    assertThat(tops[3]).isLessThan(0.3);
  }

  @ParameterizedTest
  @EnumSource
  void raisesExtremeRatesWithAnySensor(Worn worn) {
    AlarmRun monitor =
        watch(worn, 90, Episode.suddenRate(15, 20, 32), Episode.suddenRate(55, 20, 165));
    assertThat(monitor.raised()).containsExactly(EXTREME_BRADYCARDIA, EXTREME_TACHYCARDIA);
    assertThat(assertEpisode(monitor, EXTREME_BRADYCARDIA, 19, 25, 35).evidence().value())
        .isBetween(30.0, 43.0);
    assertThat(assertEpisode(monitor, EXTREME_TACHYCARDIA, 58, 62, 75).evidence().value())
        .isBetween(140.0, 175.0);
  }

  @Test
  void staysQuietJustInsideTheExtremeLimits() {
    for (double bpm : new double[] {42, 137}) {
      assertThat(
              AlarmRun.of(PATIENT.variability(0).heartRate(bpm), Worn.BOTH, 30)
                  .runUntil(30)
                  .raised())
          .isEmpty();
    }
  }

  @Test
  void raisesVentricularTachycardiaAtTheFifthBeatAndNotBefore() {
    Episode run = Episode.ventricularTachycardia(20, 10, 130);
    double fifth =
        PATIENT.with(run).start().beats(0, 40).stream()
            .filter(beat -> beat.label() == TrueBeat.Label.VENTRICULAR)
            .toList()
            .get(4)
            .timeSeconds();
    AlarmRun monitor = watch(Worn.BOTH, 45, run);
    assertThat(monitor.raised()).containsExactly(VENTRICULAR_TACHYCARDIA);
    assertEpisode(monitor, VENTRICULAR_TACHYCARDIA, fifth - 0.01, fifth + 1, 30);
    assertThat(watch(Worn.ECG, 30, Episode.ventricularTachycardia(20, 1.2, 150)).raised())
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"ECG", "BOTH"})
  void callsFibrillationByItsNameAndNotAsystole(Worn worn) {
    AlarmRun monitor = watch(worn, 55, Episode.ventricularFibrillation(20, 20));
    assertEpisode(monitor, VENTRICULAR_FIBRILLATION, 23, 25, 40);
    assertThat(monitor.raised()).doesNotContain(ASYSTOLE, PPG_SENSOR_OFF, ECG_POOR_SIGNAL);
  }

  @ParameterizedTest
  @EnumSource
  void raisesIrregularRhythmInAtrialFibrillation(Worn worn) {
    AlarmRun monitor = watch(worn, 140, Episode.atrialFibrillation(20, 70, 100));
    assertThat(assertEpisode(monitor, IRREGULAR_RHYTHM, 40, 80, 90).onsetSeconds())
        .isBetween(10.0, 45.0);
  }

  @Test
  void takesNeitherAtrialNorVentricularEctopyForFibrillation() {
    assertThat(
            watch(
                    Worn.ECG,
                    160,
                    Episode.prematureAtrialBeats(5, 75, 3),
                    Episode.ectopicBeats(85, 75, 3))
                .raised())
        .isEmpty();
  }

  @Test
  void raisesAPulseDeficitWhenEverySecondPulseIsLost() {
    AlarmRun monitor =
        AlarmRun.of(PATIENT.variability(0).heartRate(60), Worn.BOTH, 110)
            .without(
                result ->
                    result instanceof Pulse
                        && result.timeSeconds() > 10
                        && result.timeSeconds() < 60
                        && result.timeSeconds() % 2 < 1)
            .runUntil(110);
    assertThat(monitor.raised()).containsExactly(PULSE_DEFICIT);
    assertThat(assertEpisode(monitor, PULSE_DEFICIT, 30, 50, 60).evidence().value())
        .isBetween(30.0, 55.0);
  }

  @Test
  void letsAPulseTurnAnEcgWithoutBeatsIntoATechnicalAlert() {
    AlarmRun monitor =
        AlarmRun.of(PATIENT, Worn.BOTH, 50)
            .without(result -> result instanceof Beat && result.timeSeconds() > 15);
    assertThat(monitor.runUntil(50).raised()).contains(ECG_POOR_SIGNAL).doesNotContain(ASYSTOLE);
  }

  @ParameterizedTest
  @EnumSource(names = {"ECG", "BOTH"})
  void reportsABadLeadAsTechnicalOnly(Worn worn) {
    assertThat(watch(worn, 60, Episode.looseLead(15, 40)).raised())
        .containsExactly(ECG_POOR_SIGNAL);
    AlarmRun off = watch(worn, 45, Episode.leadOff(15, 20));
    assertThat(off.raised()).containsExactly(ECG_SENSOR_OFF);
    assertEpisode(off, ECG_SENSOR_OFF, 20, 23, 35);
  }

  @ParameterizedTest
  @EnumSource(names = {"PPG", "BOTH"})
  void reportsAnOximeterThatCameOffAsTechnicalOnly(Worn worn) {
    assertThat(watch(worn, 45, Episode.sensorOff(15, 20)).raised()).containsExactly(PPG_SENSOR_OFF);
  }

  @Test
  void findsAnAsystoleByThePulseWhileTheLeadIsOff() {
    assertEpisode(
        watch(Worn.BOTH, 50, Episode.leadOff(10, 40), Episode.pause(25, 10)), ASYSTOLE, 28, 31, 35);
  }

  @Test
  void takesARunnersStepsForNoRhythm() {
    Scenario runner = PATIENT.heartRate(120).with(Episode.running(15, 60, 165));
    assertThat(AlarmRun.of(runner, Worn.PPG, 75).runUntil(75).raised())
        .noneMatch(type -> type.kind() == AlertType.Kind.PHYSIOLOGICAL);
  }

  @Test
  void reportsAStreamThatStopsWhileAnotherGoesOn() {
    AlarmRun monitor =
        AlarmRun.of(PATIENT, Worn.BOTH, 50)
            .without(
                result ->
                    (result instanceof PpgFrame || result instanceof Pulse)
                        && result.timeSeconds() > 10
                        && result.timeSeconds() < 40)
            .runUntil(50);
    assertThat(monitor.raised()).containsExactly(PPG_STREAM_STOPPED);
    assertEpisode(monitor, PPG_STREAM_STOPPED, 25, 27, 39.5);
  }

  @Property(tries = 4, seed = "13")
  void givesTheSameAlertsWithARestoreAtAnyTick(@ForAll long seed) {
    Scenario scenario =
        PATIENT.with(
            Episode.atrialFibrillation(0, 50, 110),
            Episode.ventricularTachycardia(52, 6, 180),
            Episode.looseLead(62, 30),
            Episode.pause(75, 8));
    AlarmRun restored = AlarmRun.of(scenario, Worn.BOTH, 100);
    Random random = new Random(seed);
    for (double now = 0; now < 100; now += 0.5 * (1 + random.nextInt(4))) {
      restored.runUntil(now).restore();
    }
    assertThat(restored.runUntil(100).log())
        .hasSizeGreaterThan(5)
        .isEqualTo(AlarmRun.of(scenario, Worn.BOTH, 100).runUntil(100).log());
  }
}
