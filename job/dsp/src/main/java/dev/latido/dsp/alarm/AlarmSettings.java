package dev.latido.dsp.alarm;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;

/** The limits and delays of the alerts, for every patient whose profile does not override them. */
public record AlarmSettings(
    @Setting(value = "4", doc = "ASYSTOLE needs this long without a beat.", min = 3, max = 8)
        double asystoleSeconds,
    @Setting(
            value = "40",
            doc = "EXTREME_BRADYCARDIA is 5 beats under this rate.",
            min = 20,
            max = 100)
        double extremeBradycardiaBpm,
    @Setting(
            value = "140",
            doc = "EXTREME_TACHYCARDIA is a run of beats over this rate.",
            min = 80,
            max = 250)
        double extremeTachycardiaBpm,
    @Setting(
            value = "12",
            doc =
                "The beats in that run. The PhysioNet challenge defines it as 17, but counts shorter runs as true alarms.",
            min = 5,
            max = 20)
        int extremeTachycardiaBeats,
    @Setting(value = "45", doc = "The limit of HEART_RATE_LOW.", min = 20, max = 150)
        double heartRateLowBpm,
    @Setting(value = "130", doc = "The limit of HEART_RATE_HIGH.", min = 60, max = 250)
        double heartRateHighBpm,
    @Setting(
            value = "20",
            doc = "How long the heart rate must be past its limit.",
            min = 0,
            max = 600)
        double heartRateDelaySeconds,
    @Setting(value = "8", doc = "The limit of BREATHING_RATE_LOW.", min = 2, max = 40)
        double breathingLowPerMin,
    @Setting(value = "25", doc = "The limit of BREATHING_RATE_HIGH.", min = 10, max = 90)
        double breathingHighPerMin,
    @Setting(
            value = "30",
            doc = "How long the breathing rate must be past its limit.",
            min = 0,
            max = 600)
        double breathingDelaySeconds,
    @Setting(value = "88", doc = "The limit of SPO2_LOW.", min = 50, max = 99)
        double spo2LowPercent,
    @Setting(value = "15", doc = "How long SpO2 must be under its limit.", min = 0, max = 600)
        double spo2DelaySeconds,
    @Setting(
            value = "20",
            doc = "PULSE_DEFICIT needs this share of the beats to make no pulse.",
            min = 5,
            max = 90)
        double pulseDeficitPercent,
    @Setting(
            value = "5",
            doc =
                "How long a signal must be flat, clipped or missing for its sensor to count as off.",
            min = 1,
            max = 600)
        double sensorOffSeconds,
    @Setting(
            value = "20",
            doc = "How long a signal must be poor before that is reported.",
            min = 1,
            max = 600)
        double poorSignalSeconds,
    @Setting(
            value = "15",
            doc = "How long one stream may be absent while another goes on.",
            min = 1,
            max = 3600)
        double streamStoppedSeconds,
    @Setting(
            value = "true",
            doc =
                "Raises the high limits of heart rate and breathing during and after activity that an accelerometer shows. With false they are fixed, as at a bedside.")
        boolean allowForExercise,
    @Setting(
            value = "195",
            doc = "The highest heart rate that the most vigorous activity explains.",
            min = 100,
            max = 250)
        double exerciseHeartRateBpm,
    @Setting(
            value = "20",
            doc = "SUPRAVENTRICULAR_RUN needs this many beats in a row, at over 100 a minute.",
            min = 3,
            max = 1000)
        int supraventricularRunBeats,
    @Setting(
            value = "10",
            doc = "VENTRICULAR_BURDEN needs this share of ten minutes' beats to be ventricular.",
            min = 1,
            max = 90)
        double ventricularBurdenPercent)
    implements Serializable {
  /** With fixed limits, as at a bedside. */
  public AlarmSettings(
      double asystoleSeconds,
      double extremeBradycardiaBpm,
      double extremeTachycardiaBpm,
      int extremeTachycardiaBeats,
      double heartRateLowBpm,
      double heartRateHighBpm,
      double heartRateDelaySeconds,
      double breathingLowPerMin,
      double breathingHighPerMin,
      double breathingDelaySeconds,
      double spo2LowPercent,
      double spo2DelaySeconds,
      double pulseDeficitPercent,
      double sensorOffSeconds,
      double poorSignalSeconds,
      double streamStoppedSeconds) {
    this(
        asystoleSeconds,
        extremeBradycardiaBpm,
        extremeTachycardiaBpm,
        extremeTachycardiaBeats,
        heartRateLowBpm,
        heartRateHighBpm,
        heartRateDelaySeconds,
        breathingLowPerMin,
        breathingHighPerMin,
        breathingDelaySeconds,
        spo2LowPercent,
        spo2DelaySeconds,
        pulseDeficitPercent,
        sensorOffSeconds,
        poorSignalSeconds,
        streamStoppedSeconds,
        false,
        extremeTachycardiaBpm,
        20,
        10);
  }

  public AlarmSettings {
    Limit.checkOrder(
        "alarms.extreme-bradycardia-bpm",
        extremeBradycardiaBpm,
        "alarms.extreme-tachycardia-bpm",
        extremeTachycardiaBpm);
    Limit.checkOrder(
        "alarms.heart-rate-low-bpm",
        heartRateLowBpm,
        "alarms.heart-rate-high-bpm",
        heartRateHighBpm);
    Limit.checkOrder(
        "alarms.breathing-low-per-min",
        breathingLowPerMin,
        "alarms.breathing-high-per-min",
        breathingHighPerMin);
  }

  /** Saved alarm state fits any settings, so open alerts outlive a change of limits. */
  public String layout() {
    return "alarms";
  }
}
