package dev.latido.dsp.settings;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of one setting into its typed value. */
public final class SettingValues {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?(ms|s|m|h|d|)");
  private static final Map<String, Integer> UNIT_MILLIS =
      Map.of("ms", 1, "s", 1000, "", 1000, "m", 60_000, "h", 3_600_000, "d", 86_400_000);

  private SettingValues() {}

  /** Reads a duration such as {@code 500ms}, {@code 10s} or {@code 2h}. No unit means seconds. */
  public static Duration duration(String text) {
    Matcher match = DURATION.matcher(text.strip());
    if (!match.matches()) {
      throw new SettingException('"' + text + "\" is not a duration such as 500ms, 10s, 5m or 2h");
    }
    int unitMillis = requireNonNull(UNIT_MILLIS.get(match.group(2)));
    return Duration.ofMillis(Math.round(Double.parseDouble(match.group(1)) * unitMillis));
  }

  /** Spells an enum constant as a user types it. */
  public static String spelling(Object constant) {
    return ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static @Nullable Object parse(String key, String text, RecordComponent component) {
    Setting setting = requireNonNull(component.getAnnotation(Setting.class));
    Class<?> type = component.getType();
    try {
      if (type == List.class) {
        ParameterizedType list = (ParameterizedType) component.getGenericType();
        List<Object> items = new ArrayList<>();
        for (String item : text.isBlank() ? new String[0] : text.split(",", -1)) {
          items.add(scalar(item.strip(), (Class<?>) list.getActualTypeArguments()[0], setting));
        }
        return List.copyOf(items);
      }
      boolean absent = text.isBlank() && (type == Double.class || type == Integer.class);
      return absent ? null : scalar(text.strip(), type, setting);
    } catch (SettingException e) {
      throw new SettingException("setting " + key + ": " + e.getMessage());
    }
  }

  private static Object scalar(String text, Class<?> type, Setting setting) {
    if (type == String.class) {
      return text;
    }
    if (type == boolean.class) {
      if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
        throw new SettingException('"' + text + "\" is not true or false");
      }
      return Boolean.valueOf(text);
    }
    if (type.isEnum()) {
      return constant(text, type.getEnumConstants());
    }
    if (type == Duration.class) {
      Duration duration = duration(text);
      requireInRange(duration.toMillis() / 1e3, setting, " s");
      return duration;
    }
    double number = number(text);
    requireInRange(number, setting, "");
    if (type == double.class || type == Double.class) {
      return number;
    }
    if (number != (int) number) {
      throw new SettingException('"' + text + "\" is not a whole number");
    }
    return (int) number;
  }

  private static Object constant(String text, Object[] constants) {
    List<String> names = Arrays.stream(constants).map(SettingValues::spelling).toList();
    int index = names.indexOf(text.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw new SettingException('"' + text + "\" is not one of " + String.join(", ", names));
    }
    return constants[index];
  }

  /** Reads a decimal number with a point. */
  public static double number(String text) {
    if (text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      return Double.parseDouble(text);
    }
    throw new SettingException('"' + text + "\" is not a number");
  }

  private static void requireInRange(double value, Setting setting, String unit) {
    if (value < setting.min()) {
      throw new SettingException("it must be at least " + plain(setting.min()) + unit);
    }
    if (value > setting.max()) {
      throw new SettingException("it must be at most " + plain(setting.max()) + unit);
    }
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
