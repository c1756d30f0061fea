package dev.latido.dsp.alarm;

import static dev.latido.dsp.alarm.VitalLimitRule.Side.OVER;
import static dev.latido.dsp.alarm.VitalLimitRule.Side.UNDER;

import dev.latido.dsp.history.History;
import dev.latido.dsp.vitals.Vitals;

/** A rule with the life cycle of its alert. */
record Alarm(Rule rule, AlertLifeCycle episode) {
  /** How long a rhythm must be gone, so that one that comes and goes makes one alert. */
  private static final double RHYTHM_CLEAR_SECONDS = 3;

  /** Beats that last no longer than this do not split an asystole into two alerts. */
  private static final double STRAY_BEATS_SECONDS = 2;

  /** Three readings in a row. */
  private static final double VITAL_CLEAR_SECONDS = 2 * Vitals.PERIOD_SECONDS;

  /** With the time that it takes to tell, this is the 30 s by which fibrillation is defined. */
  private static final double IRREGULAR_SECONDS = 20;

  private static final double DEFICIT_SECONDS = 20;
  private static final double SENSOR_CLEAR_SECONDS = 2;

  /** A clock jump is over at once; its alert stays for long enough to be seen. */
  private static final double CLOCK_JUMP_SECONDS = 30;

  // These rules hold no state, so all patients share them.
  private static final Rule LOW_HEART_RATE =
      new VitalLimitRule(Vitals::heartRateBpm, UNDER, Limit.HEART_RATE_LOW_BPM, 3, "/min");
  private static final Rule HIGH_HEART_RATE =
      new VitalLimitRule(Vitals::heartRateBpm, OVER, Limit.HEART_RATE_HIGH_BPM, 5, "/min");
  private static final Rule LOW_BREATHING =
      new VitalLimitRule(Vitals::breathsPerMin, UNDER, Limit.BREATHING_LOW_PER_MIN, 1, "/min");
  private static final Rule HIGH_BREATHING =
      new VitalLimitRule(Vitals::breathsPerMin, OVER, Limit.BREATHING_HIGH_PER_MIN, 2, "/min");
  private static final Rule LOW_SPO2 =
      new VitalLimitRule(Vitals::spo2Percent, UNDER, Limit.SPO2_LOW_PERCENT, 1, "%");
  private static final Rule BRADYCARDIA = new BradycardiaRule();
  private static final Rule TACHYCARDIA = new TachycardiaRule();
  private static final Rule WIDE_TACHYCARDIA = new VentricularTachycardiaRule();
  private static final Rule FIBRILLATION = new VentricularFibrillationRule();
  private static final Rule ECG_OFF = new SensorOffRule(RuleContext::ecg);
  private static final Rule PPG_OFF = new SensorOffRule(RuleContext::ppg);

  /** The table of all alerts: rule, delay before raising, and delay before clearing. */
  static Alarm of(AlertType type, AlarmSettings settings) {
    double heart = settings.heartRateDelaySeconds();
    double breathing = settings.breathingDelaySeconds();
    double off = settings.sensorOffSeconds();
    double stopped = settings.streamStoppedSeconds();
    return switch (type) {
      case ASYSTOLE ->
          of(type, new AsystoleRule(), 0, settings.asystoleSeconds() + STRAY_BEATS_SECONDS);
      case EXTREME_BRADYCARDIA -> of(type, BRADYCARDIA, 0, RHYTHM_CLEAR_SECONDS);
      case EXTREME_TACHYCARDIA -> of(type, TACHYCARDIA, 0, RHYTHM_CLEAR_SECONDS);
      case VENTRICULAR_TACHYCARDIA -> of(type, WIDE_TACHYCARDIA, 0, RHYTHM_CLEAR_SECONDS);
      case VENTRICULAR_FIBRILLATION -> of(type, FIBRILLATION, 0, RHYTHM_CLEAR_SECONDS);
      case IRREGULAR_RHYTHM ->
          of(type, new IrregularRhythmRule(), IRREGULAR_SECONDS, RHYTHM_CLEAR_SECONDS);
      case PULSE_DEFICIT -> of(type, new PulseDeficitRule(), DEFICIT_SECONDS, VITAL_CLEAR_SECONDS);
      case HEART_RATE_LOW -> of(type, LOW_HEART_RATE, heart, VITAL_CLEAR_SECONDS);
      case HEART_RATE_HIGH -> of(type, HIGH_HEART_RATE, heart, VITAL_CLEAR_SECONDS);
      case BREATHING_RATE_LOW -> of(type, LOW_BREATHING, breathing, VITAL_CLEAR_SECONDS);
      case BREATHING_RATE_HIGH -> of(type, HIGH_BREATHING, breathing, VITAL_CLEAR_SECONDS);
      case SPO2_LOW -> of(type, LOW_SPO2, settings.spo2DelaySeconds(), VITAL_CLEAR_SECONDS);
      case ECG_SENSOR_OFF -> of(type, ECG_OFF, off, SENSOR_CLEAR_SECONDS);
      case PPG_SENSOR_OFF -> of(type, PPG_OFF, off, SENSOR_CLEAR_SECONDS);
      case ECG_POOR_SIGNAL -> of(type, PoorSignalRule.ofEcg(), 0, 0);
      case PPG_POOR_SIGNAL -> of(type, PoorSignalRule.ofPpg(), 0, 0);
      case ECG_STREAM_STOPPED -> of(type, new StreamStoppedRule(History::ecg), stopped, 0);
      case PPG_STREAM_STOPPED -> of(type, new StreamStoppedRule(History::ppg), stopped, 0);
      case ACCELEROMETER_STREAM_STOPPED ->
          of(type, new StreamStoppedRule(History::motion), stopped, 0);
      case CLOCK_JUMP -> of(type, (context, open) -> Finding.ABSENT, 0, CLOCK_JUMP_SECONDS);
      case LATE_POTENTIALS, DEVICE_SILENT, WRONG_CLOCK -> of(type, new ReportedRule(), 0, 0);
    };
  }

  private static Alarm of(AlertType type, Rule rule, double delaySeconds, double clearSeconds) {
    return new Alarm(rule, new AlertLifeCycle(type, delaySeconds, clearSeconds));
  }
}
