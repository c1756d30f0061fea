package dev.latido.dsp.alarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifeCycleTest {
  private static Vitals vitals(double seconds, double bpm, double breaths, double spo2) {
    return new Vitals(
        seconds,
        reading(bpm),
        Reading.ABSENT,
        Reading.ABSENT,
        reading(spo2),
        reading(breaths),
        0,
        0,
        0);
  }

  private static Reading reading(double value) {
    return Double.isNaN(value) ? Reading.ABSENT : Reading.of(value, 1);
  }

  private static AlarmRun saturating(DoubleUnaryOperator percentAt) {
    return new AlarmRun().withVitals(t -> vitals(t, 70, 15, percentAt.applyAsDouble(t)));
  }

  @ParameterizedTest
  @CsvSource({
    "44, 15, 97, HEART_RATE_LOW RAISED 22.0",
    "131, 15, 97, HEART_RATE_HIGH RAISED 22.0",
    "70, 7, 97, BREATHING_RATE_LOW RAISED 32.0",
    "70, 26, 97, BREATHING_RATE_HIGH RAISED 32.0",
    "70, 15, 87, SPO2_LOW RAISED 18.0"
  })
  void raisesEachLimitOnceAfterItsDelay(double bpm, double breaths, double spo2, String expected) {
    AlarmRun monitor = new AlarmRun().withVitals(t -> vitals(t, bpm, breaths, spo2)).runUntil(100);
    assertThat(monitor.log()).containsExactly(expected);
    assertThat(monitor.alerts.get(0).onsetSeconds()).isEqualTo(2);
  }

  @Test
  void ignoresDipsThatAreShorterThanTheDelay() {
    assertThat(saturating(t -> t % 20 < 14 ? 80 : 95).runUntil(100).log()).isEmpty();
  }

  @Test
  void makesOneEpisodeOfAValueThatHoversAtItsLimit() {
    AlarmRun monitor = saturating(t -> t < 20 ? 85 : t < 60 ? (t % 20 < 10 ? 88.5 : 87.5) : 95);
    assertThat(monitor.runUntil(100).log())
        .containsExactly("SPO2_LOW RAISED 18.0", "SPO2_LOW CLEARED 64.0");
  }

  @Test
  void keepsAnAlertOpenWhileItsValueIsWithheld() {
    assertThat(saturating(t -> t < 20 ? 80 : Double.NaN).runUntil(300).log())
        .containsExactly("SPO2_LOW RAISED 18.0");
  }

  @Test
  void handsAnAlertOverToTheTechnicalOneThatExplainsItsSilence() {
    AlarmRun monitor =
        AlarmRun.of(Scenario.seeded(1).with(Episode.sensorOff(20, 100)), AlarmRun.Worn.BOTH, 90)
            .withVitals(t -> vitals(t, 70, 15, t <= 20 ? 80 : Double.NaN))
            .runUntil(90);
    assertThat(monitor.log()).endsWith("SPO2_LOW CLEARED 80.0");
    assertThat(monitor.alarms.isOpen(AlertType.PPG_SENSOR_OFF)).isTrue();
  }

  @Test
  void usesAPatientsOwnLimitAcrossARestore() {
    AlarmRun monitor = saturating(t -> 90);
    monitor.alarms.apply(new AlarmProfile(Map.of(Limit.SPO2_LOW_PERCENT, 92.0), Map.of()));
    monitor.restore();
    assertThat(monitor.alarms.spo2LimitPercent()).isEqualTo(92);
    assertThat(monitor.runUntil(30).alerts.get(0).evidence().limit()).isEqualTo(92);
  }

  @Test
  void clearsAMutedAlertAndRaisesItAgainWhenTheMuteExpires() {
    AlarmRun monitor = saturating(t -> 80).runUntil(20);
    monitor.alarms.apply(new AlarmProfile(Map.of(), Map.of(AlertType.SPO2_LOW, 50.0)));
    monitor.restore();
    assertThat(monitor.runUntil(100).log())
        .containsExactly("SPO2_LOW RAISED 18.0", "SPO2_LOW CLEARED 20.5", "SPO2_LOW RAISED 50.0");
  }

  @Test
  void refusesABadProfileAndKeepsTheOldOne() {
    assertThatThrownBy(() -> new AlarmProfile(Map.of(Limit.SPO2_LOW_PERCENT, 120.0), Map.of()))
        .hasMessage("spo2_low_percent is 120.0; use 50 to 99");
    assertThatThrownBy(
            () -> new AlarmProfile(Map.of(), Map.of(AlertType.ASYSTOLE, Double.POSITIVE_INFINITY)))
        .hasMessage("the mute of ASYSTOLE needs an expiry");
    PatientAlarms alarms = new AlarmRun().alarms;
    AlarmProfile crossed =
        new AlarmProfile(
            Map.of(Limit.HEART_RATE_LOW_BPM, 140.0, Limit.SPO2_LOW_PERCENT, 80.0), Map.of());
    assertThatThrownBy(() -> alarms.apply(crossed))
        .hasMessageContaining("must be under heart_rate_high_bpm");
    assertThat(alarms.spo2LimitPercent()).isEqualTo(88);
    assertThatThrownBy(() -> Settings.of(AlarmSettings.class, Map.of("heart-rate-low-bpm", "140")))
        .isInstanceOf(SettingException.class);
  }

  @Test
  void clearsEverythingAtDischarge() {
    AlarmRun monitor = saturating(t -> 80).runUntil(20);
    monitor.alarms.deviceSilent(true, 30, monitor::take);
    monitor.alarms.discharge(40, monitor::take);
    assertThat(monitor.log())
        .containsExactly(
            "SPO2_LOW RAISED 18.0",
            "DEVICE_SILENT RAISED 30.0",
            "SPO2_LOW CLEARED 40.0",
            "DEVICE_SILENT CLEARED 40.0");
  }

  @Test
  void holdsAReportedConditionUntilItIsWithdrawn() {
    AlarmRun monitor = new AlarmRun();
    monitor.alarms.wrongClock(true, 3600, 0, monitor::take);
    monitor.alarms.wrongClock(true, 3601, 0, monitor::take);
    monitor.restore();
    monitor.runUntil(200).alarms.wrongClock(false, 0, 200, monitor::take);
    assertThat(monitor.log())
        .containsExactly("WRONG_CLOCK RAISED 0.0", "WRONG_CLOCK CLEARED 200.0");
  }

  @Test
  void makesOneAlertOfTheJumpsOfSeveralStreams() {
    AlarmRun monitor = new AlarmRun().runUntil(10);
    monitor.alarms.clockJump(-60, 10, monitor::take);
    monitor.runUntil(12).alarms.clockJump(-60, 12, monitor::take);
    assertThat(monitor.runUntil(100).log())
        .containsExactly("CLOCK_JUMP RAISED 10.0", "CLOCK_JUMP CLEARED 42.5");
  }

  @Test
  void givesTwoEpisodesAtOneMomentTheirOwnTimesOfRaising() {
    AlarmRun monitor = new AlarmRun();
    for (boolean silent : new boolean[] {true, false, true}) {
      monitor.alarms.deviceSilent(silent, 5, monitor::take);
    }
    assertThat(monitor.alerts.get(2).raisedSeconds())
        .isGreaterThan(monitor.alerts.get(0).raisedSeconds());
  }
}
