package dev.latido.connectors.recording.text;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings of units of time. */
final class TimeUnits {
  private static final Map<String, Double> SECONDS_BY_SPELLING =
      Map.of(
          "s|secs?|seconds?", 1.0,
          "ms|msecs?|millis(ec(ond)?s?)?", 1e-3,
          "[uµμ]s(ecs?)?|micros(ec(ond)?s?)?", 1e-6,
          "ns|nsecs?|nanos(ec(ond)?s?)?", 1e-9,
          "mins?|minutes?", 60.0,
          "h|hours?", 3600.0,
          "d|days?", 86_400.0);
  private static final Pattern MULTIPLE = Pattern.compile("(\\d*\\.?\\d+)(?:/(\\d+))? ?(.+)");

  private TimeUnits() {}

  /** Returns the seconds in a unit, or in a multiple such as {@code 1/32768s}. */
  static OptionalDouble seconds(String unit) {
    Matcher multiple = MULTIPLE.matcher(unit);
    boolean counted = multiple.matches();
    String plain = (counted ? multiple.group(3) : unit).replace("Â", "").toLowerCase(Locale.ROOT);
    double times =
        counted
            ? Double.parseDouble(multiple.group(1))
                / Double.parseDouble(Objects.requireNonNullElse(multiple.group(2), "1"))
            : 1;
    return SECONDS_BY_SPELLING.entrySet().stream()
        .filter(entry -> plain.matches(entry.getKey()))
        .mapToDouble(entry -> entry.getValue() * times)
        .filter(seconds -> seconds > 0 && Double.isFinite(seconds))
        .findFirst();
  }
}
