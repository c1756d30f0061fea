package dev.latido.dsp.alarm;

import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.apiguardian.api.API;

/** The limits that a patient's profile may override. New ones go at the end. */
@API(status = API.Status.STABLE)
public enum Limit {
  EXTREME_BRADYCARDIA_BPM(20, 100, AlarmSettings::extremeBradycardiaBpm),
  EXTREME_TACHYCARDIA_BPM(80, 250, AlarmSettings::extremeTachycardiaBpm),
  HEART_RATE_LOW_BPM(20, 150, AlarmSettings::heartRateLowBpm),
  HEART_RATE_HIGH_BPM(60, 250, AlarmSettings::heartRateHighBpm),
  BREATHING_LOW_PER_MIN(2, 40, AlarmSettings::breathingLowPerMin),
  BREATHING_HIGH_PER_MIN(10, 90, AlarmSettings::breathingHighPerMin),
  SPO2_LOW_PERCENT(50, 99, AlarmSettings::spo2LowPercent);

  private final double min;
  private final double max;

  @SuppressWarnings("ImmutableEnumChecker") // accessors hold no state
  private final ToDoubleFunction<AlarmSettings> setting;

  Limit(double min, double max, ToDoubleFunction<AlarmSettings> setting) {
    this.min = min;
    this.max = max;
    this.setting = setting;
  }

  /** Its name in a profile, such as {@code spo2_low_percent}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The alert that it governs, whose name is its own without the unit. */
  AlertType alertType() {
    return AlertType.valueOf(
        name().replaceFirst("_(BPM|PERCENT|PER_MIN)$", "").replace("BREATHING", "BREATHING_RATE"));
  }

  double in(AlarmSettings settings) {
    return setting.applyAsDouble(settings);
  }

  void check(double value) {
    if (!(value >= min && value <= max)) {
      throw new IllegalArgumentException(
          String.format(Locale.ROOT, "%s is %s; use %.0f to %.0f", key(), value, min, max));
    }
  }

  static void checkOrder(String lowName, double low, String highName, double high) {
    if (low >= high) {
      throw new IllegalArgumentException(
          lowName + " (" + low + ") must be under " + highName + " (" + high + ")");
    }
  }
}
