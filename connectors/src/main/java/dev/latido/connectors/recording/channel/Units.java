package dev.latido.connectors.recording.channel;

import dev.latido.schema.Modality;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings of voltage and acceleration, and their factors to mV and g. */
public final class Units {
  static final double STANDARD_GRAVITY = 9.80665;

  private static final Map<String, Double> MILLIVOLTS =
      Map.of(
          "v",
          1e3,
          "volt",
          1e3,
          "mv",
          1.0,
          "millivolt",
          1.0,
          "uv",
          1e-3,
          "microvolt",
          1e-3,
          "microv",
          1e-3,
          "nv",
          1e-6,
          "nanovolt",
          1e-6);
  private static final Map<String, Double> GRAVITIES =
      Map.of(
          "g",
          1.0,
          "mg",
          1e-3,
          "millig",
          1e-3,
          "ug",
          1e-6,
          "m/s2",
          1 / STANDARD_GRAVITY,
          "ms2",
          1 / STANDARD_GRAVITY,
          "m/s/s",
          1 / STANDARD_GRAVITY,
          "mps2",
          1 / STANDARD_GRAVITY,
          "cm/s2",
          0.01 / STANDARD_GRAVITY,
          "mm/s2",
          0.001 / STANDARD_GRAVITY);
  private static final Pattern ARBITRARY =
      Pattern.compile("|nu|au|a\\.u\\.?|adu|adc|raw|lsb|counts?|bits?|(no)?units?|none|n/?a|[-?]+");
  private static final Pattern MULTIPLE =
      Pattern.compile("(\\d+(?:\\.\\d+)?(?:e-?\\d+)?)(?:/(\\d+(?:\\.\\d+)?))?\\*?(.+)");

  private Units() {}

  /** Returns the factor from a unit, or a multiple such as {@code 1/64g}, to the modality's own. */
  public static OptionalDouble factor(Modality modality, String unit) {
    if (modality == Modality.PPG) {
      return OptionalDouble.of(1);
    }
    String plain = plain(unit);
    double times = 1;
    Matcher multiple = MULTIPLE.matcher(plain);
    if (multiple.matches()) {
      String divisor = multiple.group(2) != null ? multiple.group(2) : "1";
      times = Double.parseDouble(multiple.group(1)) / Double.parseDouble(divisor);
      plain = multiple.group(3);
    }
    Double factor =
        modality == Modality.ECG
            ? MILLIVOLTS.get(plain.replace("volts", "volt"))
            : GRAVITIES.get(plain.replace("ms-2", "m/s2").replace("sec", "s"));
    boolean usable = factor != null && times > 1e-12 && times < 1e6;
    return usable
        ? OptionalDouble.of(Objects.requireNonNull(factor) * times)
        : OptionalDouble.empty();
  }

  /** Whether a unit is absent, or says only that the values are uncalibrated. */
  public static boolean isArbitrary(String unit) {
    return ARBITRARY.matcher(plain(unit)).matches();
  }

  /** Whether a unit is one of voltage or of acceleration. */
  public static boolean isPhysical(String unit) {
    return factor(Modality.ECG, unit).isPresent()
        || factor(Modality.ACCELEROMETER, unit).isPresent();
  }

  private static String plain(String unit) {
    // "Âµ" is the micro sign of a UTF-8 file that a spreadsheet opened as Windows-1252.
    return Normalizer.normalize(unit.replace("Â", ""), Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replace('μ', 'u')
        .replace('−', '-')
        .replaceAll("[\\s^·_()]|\\*\\*", "");
  }
}
