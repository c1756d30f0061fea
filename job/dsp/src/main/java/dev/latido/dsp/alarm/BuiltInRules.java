package dev.latido.dsp.alarm;

import static dev.latido.dsp.alarm.AlertType.ACCELEROMETER_STREAM_STOPPED;
import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.BAD_TIMESTAMPS;
import static dev.latido.dsp.alarm.AlertType.BATTERY_LOW;
import static dev.latido.dsp.alarm.AlertType.BREATHING_RATE_HIGH;
import static dev.latido.dsp.alarm.AlertType.BREATHING_RATE_LOW;
import static dev.latido.dsp.alarm.AlertType.CHUNKS_REJECTED;
import static dev.latido.dsp.alarm.AlertType.CLOCK_JUMP;
import static dev.latido.dsp.alarm.AlertType.DEVICE_CHARGING;
import static dev.latido.dsp.alarm.AlertType.DEVICE_LEAD_OFF;
import static dev.latido.dsp.alarm.AlertType.DEVICE_NOT_WORN;
import static dev.latido.dsp.alarm.AlertType.DEVICE_SILENT;
import static dev.latido.dsp.alarm.AlertType.ECG_POOR_SIGNAL;
import static dev.latido.dsp.alarm.AlertType.ECG_SENSOR_OFF;
import static dev.latido.dsp.alarm.AlertType.ECG_STREAM_STOPPED;
import static dev.latido.dsp.alarm.AlertType.ECG_WRONG_UNIT;
import static dev.latido.dsp.alarm.AlertType.EXTREME_BRADYCARDIA;
import static dev.latido.dsp.alarm.AlertType.EXTREME_TACHYCARDIA;
import static dev.latido.dsp.alarm.AlertType.HEART_RATE_HIGH;
import static dev.latido.dsp.alarm.AlertType.HEART_RATE_LOW;
import static dev.latido.dsp.alarm.AlertType.IRREGULAR_RHYTHM;
import static dev.latido.dsp.alarm.AlertType.LATE_POTENTIALS;
import static dev.latido.dsp.alarm.AlertType.OXIMETER_STREAM_STOPPED;
import static dev.latido.dsp.alarm.AlertType.PPG_LIGHTS_SWAPPED;
import static dev.latido.dsp.alarm.AlertType.PPG_POOR_SIGNAL;
import static dev.latido.dsp.alarm.AlertType.PPG_SENSOR_OFF;
import static dev.latido.dsp.alarm.AlertType.PPG_STREAM_STOPPED;
import static dev.latido.dsp.alarm.AlertType.PULSE_DEFICIT;
import static dev.latido.dsp.alarm.AlertType.SPO2_LOW;
import static dev.latido.dsp.alarm.AlertType.SUPRAVENTRICULAR_RUN;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_BURDEN;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_FIBRILLATION;
import static dev.latido.dsp.alarm.AlertType.VENTRICULAR_TACHYCARDIA;
import static dev.latido.dsp.alarm.AlertType.WRONG_CLOCK;
import static dev.latido.dsp.alarm.VitalLimitRule.Side.OVER;
import static dev.latido.dsp.alarm.VitalLimitRule.Side.UNDER;

import dev.latido.dsp.history.History;
import dev.latido.dsp.vitals.Vitals;
import java.util.List;
import java.util.function.Supplier;

/** The table of the built-in alerts. */
final class BuiltInRules {
  /** How long a rhythm must be gone, so that one that comes and goes makes one alert. */
  private static final double RHYTHM_CLEAR_SECONDS = 3;

  /** Beats that last no longer than this do not split an asystole into two alerts. */
  private static final double STRAY_BEATS_SECONDS = 2;

  /** Three readings in a row. */
  private static final double VITAL_CLEAR_SECONDS = 2 * Vitals.PERIOD_SECONDS;

  /** Runs that follow each other this closely make one alert. */
  private static final double RUN_CLEAR_SECONDS = 30;

  private static final double DEFICIT_SECONDS = 20;
  private static final double SENSOR_CLEAR_SECONDS = 2;

  /** A clock jump is over at once; its alert stays for long enough to be seen. */
  private static final double CLOCK_JUMP_SECONDS = 30;

  /** A device that is set up wrongly stays so, while an artefact passes. */
  private static final double SET_UP_SECONDS = 10;

  private BuiltInRules() {}

  /** Each row has the alert, its delays before raising and before clearing, and its rule. */
  static List<RuleDefinition> of(AlarmSettings settings) {
    double heart = settings.heartRateDelaySeconds();
    double breathing = settings.breathingDelaySeconds();
    double off = settings.sensorOffSeconds();
    double stopped = settings.streamStoppedSeconds();
    return List.of(
        // Fibrillation goes first, since it explains what would otherwise be called asystole.
        shared(
            VENTRICULAR_FIBRILLATION, 0, RHYTHM_CLEAR_SECONDS, new VentricularFibrillationRule()),
        own(ASYSTOLE, 0, settings.asystoleSeconds() + STRAY_BEATS_SECONDS, AsystoleRule::new),
        shared(EXTREME_BRADYCARDIA, 0, RHYTHM_CLEAR_SECONDS, new BradycardiaRule()),
        shared(EXTREME_TACHYCARDIA, 0, RHYTHM_CLEAR_SECONDS, new TachycardiaRule()),
        shared(VENTRICULAR_TACHYCARDIA, 0, RHYTHM_CLEAR_SECONDS, new VentricularTachycardiaRule()),
        shared(IRREGULAR_RHYTHM, 0, 0, new IrregularRhythmRule()),
        shared(
            HEART_RATE_LOW,
            heart,
            VITAL_CLEAR_SECONDS,
            new VitalLimitRule(Vitals::heartRateBpm, UNDER, Limit.HEART_RATE_LOW_BPM, 3, "/min")),
        shared(
            HEART_RATE_HIGH,
            heart,
            VITAL_CLEAR_SECONDS,
            new VitalLimitRule(Vitals::heartRateBpm, OVER, Limit.HEART_RATE_HIGH_BPM, 5, "/min")),
        shared(
            BREATHING_RATE_LOW,
            breathing,
            VITAL_CLEAR_SECONDS,
            new VitalLimitRule(
                Vitals::breathsPerMin, UNDER, Limit.BREATHING_LOW_PER_MIN, 1, "/min")),
        shared(
            BREATHING_RATE_HIGH,
            breathing,
            VITAL_CLEAR_SECONDS,
            new VitalLimitRule(
                Vitals::breathsPerMin, OVER, Limit.BREATHING_HIGH_PER_MIN, 2, "/min")),
        shared(
            SPO2_LOW,
            settings.spo2DelaySeconds(),
            VITAL_CLEAR_SECONDS,
            new VitalLimitRule(Vitals::spo2Percent, UNDER, Limit.SPO2_LOW_PERCENT, 1, "%")),
        own(PULSE_DEFICIT, DEFICIT_SECONDS, VITAL_CLEAR_SECONDS, PulseDeficitRule::new),
        own(LATE_POTENTIALS, 0, 0, ReportedRule::new),
        own(DEVICE_SILENT, 0, 0, ReportedRule::new),
        shared(ECG_SENSOR_OFF, off, SENSOR_CLEAR_SECONDS, new SensorOffRule(RuleContext::ecg)),
        shared(PPG_SENSOR_OFF, off, SENSOR_CLEAR_SECONDS, new SensorOffRule(RuleContext::ppg)),
        own(ECG_POOR_SIGNAL, 0, 0, PoorSignalRule::ofEcg),
        own(PPG_POOR_SIGNAL, 0, 0, PoorSignalRule::ofPpg),
        own(ECG_STREAM_STOPPED, stopped, 0, () -> StreamStoppedRule.of(History::ecg)),
        own(PPG_STREAM_STOPPED, stopped, 0, () -> StreamStoppedRule.of(History::ppg)),
        own(ACCELEROMETER_STREAM_STOPPED, stopped, 0, () -> StreamStoppedRule.of(History::motion)),
        shared(CLOCK_JUMP, 0, CLOCK_JUMP_SECONDS, (context, open) -> Finding.ABSENT),
        own(WRONG_CLOCK, 0, 0, ReportedRule::new),
        own(DEVICE_NOT_WORN, 0, 0, ReportedRule::new),
        own(DEVICE_LEAD_OFF, 0, 0, ReportedRule::new),
        own(DEVICE_CHARGING, 0, 0, ReportedRule::new),
        own(BATTERY_LOW, 0, 0, ReportedRule::new),
        own(CHUNKS_REJECTED, 0, 0, ReportedRule::new),
        own(BAD_TIMESTAMPS, 0, 0, ReportedRule::new),
        own(OXIMETER_STREAM_STOPPED, stopped, 0, StreamStoppedRule::ofOximeter),
        own(SUPRAVENTRICULAR_RUN, 0, RUN_CLEAR_SECONDS, SupraventricularRunRule::new),
        own(VENTRICULAR_BURDEN, 0, 0, VentricularBurdenRule::new),
        shared(ECG_WRONG_UNIT, SET_UP_SECONDS, SET_UP_SECONDS, new WrongUnitRule()),
        own(PPG_LIGHTS_SWAPPED, SET_UP_SECONDS, SET_UP_SECONDS, SwappedLightsRule::new));
  }

  /** A rule with state, of which each patient has their own. */
  private static RuleDefinition own(
      AlertType type, double raiseAfterSeconds, double clearAfterSeconds, Supplier<Rule> rule) {
    return new RuleDefinition(type.spec(), raiseAfterSeconds, clearAfterSeconds, rule);
  }

  private static RuleDefinition shared(
      AlertType type, double raiseAfterSeconds, double clearAfterSeconds, Rule rule) {
    return own(type, raiseAfterSeconds, clearAfterSeconds, () -> rule);
  }
}
