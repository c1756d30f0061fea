package dev.latido.dsp.patient;

import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ACCELEROMETER;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ECG;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.PPG;
import static dev.latido.dsp.rhythm.RhythmVerdict.Rhythm.ATRIAL_FIBRILLATION;
import static dev.latido.dsp.rhythm.RhythmVerdict.Rhythm.OTHER;
import static dev.latido.dsp.rhythm.RhythmVerdict.Rhythm.SINUS;
import static dev.latido.dsp.rhythm.RhythmVerdict.Rhythm.UNREADABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.rhythm.RhythmVerdict;
import dev.latido.dsp.signal.Reading;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.TrueBeat;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Labels, verdicts and the alerts that rest on them. No model was trained on simulated signal. */
class RhythmTest {
  private static final Scenario ECTOPIC =
      Scenario.seeded(5)
          .with(Episode.ectopicBeats(30, 29, 5), Episode.prematureAtrialBeats(61, 28, 6));

  private static List<RhythmVerdict> verdicts(
      Scenario scenario, double seconds, MonitoredPatient.Sensor... worn) {
    return new MonitoredPatient(scenario, seconds + 2, worn).run().all(RhythmVerdict.class);
  }

  private static List<Beat.Label> labels(MonitoredPatient patient) {
    return patient.run().all(Beat.class).stream()
        .filter(beat -> beat.timeSeconds() < 90)
        .map(Beat::label)
        .toList();
  }

  private static List<Beat.Label> trueLabels(double from, double to) {
    return ECTOPIC.start().beats(from, to).stream()
        .map(
            beat ->
                switch (beat.label()) {
                  case VENTRICULAR -> Beat.Label.VENTRICULAR;
                  case PREMATURE_ATRIAL -> Beat.Label.SUPRAVENTRICULAR;
                  default -> Beat.Label.NORMAL;
                })
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"250, 1", "250, -1", "250, 0.25", "250, -4", "128, 1", "360, 1", "1000, 1"})
  void labelsPrematureBeatsAtAnyRateScaleAndPolarity(double rateHz, double gain) {
    MonitoredPatient patient =
        new MonitoredPatient(ECTOPIC.ecg(rateHz, "II"), 92, ECG)
            .alter(ECG, (time, value) -> gain * value);

    assertThat(labels(patient))
        .contains(Beat.Label.VENTRICULAR, Beat.Label.SUPRAVENTRICULAR)
        .isEqualTo(trueLabels(0, 90));
  }

  @Test
  void countsEachWindowsOwnBeats() {
    List<RhythmVerdict> verdicts = verdicts(ECTOPIC, 90, ECG, PPG);

    assertThat(verdicts).map(RhythmVerdict::timeSeconds).containsExactly(30.0, 60.0, 90.0);
    assertThat(verdicts).map(RhythmVerdict::rhythm).containsExactly(SINUS, OTHER, OTHER);
    for (RhythmVerdict verdict : verdicts) {
      List<Beat.Label> truth = trueLabels(verdict.timeSeconds() - 30, verdict.timeSeconds());
      assertThat(verdict.source()).isEqualTo(RhythmVerdict.Origin.ECG);
      assertThat(verdict.counts().beats()).isEqualTo(truth.size());
      assertThat(verdict.counts().ventricular().beats())
          .isEqualTo(Collections.frequency(truth, Beat.Label.VENTRICULAR));
      assertThat(verdict.counts().supraventricular().beats())
          .isEqualTo(Collections.frequency(truth, Beat.Label.SUPRAVENTRICULAR));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ECG", "PPG"})
  void findsFibrillationBetweenSinusRhythms(MonitoredPatient.Sensor sensor) {
    Scenario scenario = Scenario.seeded(2).with(Episode.atrialFibrillation(30, 59, 95));

    assertThat(verdicts(scenario, 120, sensor))
        .allMatch(verdict -> verdict.source().name().equals(sensor.name()))
        .map(RhythmVerdict::rhythm)
        .containsExactly(SINUS, ATRIAL_FIBRILLATION, ATRIAL_FIBRILLATION, SINUS);
  }

  @Test
  void measuresAPauseAndDoesNotCallItsWindowSinus() {
    Scenario scenario = Scenario.seeded(2).with(Episode.pause(12, 2.5));
    double longest =
        scenario.start().beats(5, 30).stream().mapToDouble(TrueBeat::rrSeconds).max().orElseThrow();

    RhythmVerdict verdict = verdicts(scenario, 30, ECG).get(0);

    assertThat(verdict.rhythm()).isEqualTo(OTHER);
    assertThat(verdict.counts().pauses()).isOne();
    assertThat(verdict.counts().longestPauseSeconds()).isCloseTo(longest, within(0.005));
  }

  @Test
  void saysWhyAWindowIsUnreadableAndCountsNothingInIt() {
    Scenario faulty = Scenario.seeded(2).with(Episode.leadOff(30, 30), Episode.looseLead(60, 30));
    Scenario running = Scenario.seeded(2).with(Episode.running(0, 40, 160));

    assertThat(verdicts(faulty, 90, ECG).subList(1, 3))
        .allMatch(verdict -> verdict.rhythm() == UNREADABLE && verdict.counts() == null)
        .first()
        .returns(Reading.Reason.NO_SIGNAL, RhythmVerdict::reason);
    assertThat(verdicts(running, 30, PPG, ACCELEROMETER))
        .map(RhythmVerdict::reason)
        .containsExactly(Reading.Reason.MOTION);
  }

  @Test
  void thePpgStandsInWhileTheLeadIsOff() {
    assertThat(verdicts(Scenario.seeded(2).with(Episode.leadOff(28, 32)), 90, ECG, PPG))
        .allMatch(verdict -> verdict.rhythm() == SINUS)
        .map(verdict -> verdict.source().name())
        .containsExactly("ECG", "PPG", "ECG");
  }

  @Test
  void raisesALongSupraventricularRunButNotAShortOneOrAGradualRise() {
    Scenario patient = Scenario.seeded(4);

    assertThat(physiological(patient.with(Episode.suddenRate(30, 14, 135)), 60))
        .containsExactly(AlertType.SUPRAVENTRICULAR_RUN);
    assertThat(physiological(patient.with(Episode.suddenRate(30, 5, 135)), 60)).isEmpty();
    assertThat(physiological(patient.with(Episode.rateChange(30, 40, 125)), 80)).isEmpty();
  }

  @Test
  void raisesAVentricularBurdenAfterTenMinutesOverItsLimit() {
    MonitoredPatient frequent =
        new MonitoredPatient(Scenario.seeded(4).with(Episode.ectopicBeats(5, 700, 6)), 620, ECG)
            .run();

    assertThat(frequent.physiological()).containsExactly(AlertType.VENTRICULAR_BURDEN);
    assertThat(frequent.raisedAt(AlertType.VENTRICULAR_BURDEN)).isBetween(600.0, 610.0);
    assertThat(frequent.alerts().get(0).evidence().value()).isCloseTo(100 / 6.0, within(1.0));
    assertThat(physiological(Scenario.seeded(4).with(Episode.ectopicBeats(5, 700, 12)), 620))
        .isEmpty();
  }

  private static List<AlertType> physiological(Scenario scenario, double seconds) {
    return new MonitoredPatient(scenario, seconds, ECG).run().physiological();
  }

  @Test
  void aRestoreAtAnyMomentChangesNoLabelVerdictOrAlert() {
    Scenario scenario =
        ECTOPIC.with(Episode.atrialFibrillation(90, 50, 100), Episode.leadOff(145, 20));
    MonitoredPatient plain = new MonitoredPatient(scenario, 182, ECG, PPG).run();
    MonitoredPatient restored = new MonitoredPatient(scenario, 182, ECG, PPG).runWithRestores();

    assertThat(plain.raised()).contains(AlertType.IRREGULAR_RHYTHM);
    assertThat(restored.log(180)).isEqualTo(plain.log(180));
    assertThat(restored.all(RhythmVerdict.class))
        .hasSize(6)
        .isEqualTo(plain.all(RhythmVerdict.class));
  }
}
