package dev.latido.dsp.settings;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Builds a tree of settings records from flat keys. A component without {@link Setting} is a nested
 * record. A {@code Map} component takes every key below its own.
 */
public final class Settings {
  /** One line of the settings reference. */
  public record Entry(String key, Class<?> type, Setting setting) {}

  private Settings() {}

  public static <T extends Record> T defaults(Class<T> type) {
    return of(type, Map.of());
  }

  /** Returns the defaults with {@code values} laid over them, or throws a SettingException. */
  public static <T extends Record> T of(Class<T> type, Map<String, String> values) {
    return of(type, "", values);
  }

  /** The same for settings whose keys, in a message, have {@code prefix} before them. */
  public static <T extends Record> T of(Class<T> type, String prefix, Map<String, String> values) {
    Map<String, String> unused = new TreeMap<>();
    values.forEach((key, value) -> unused.put(prefix + key, value));
    T built = build(type, prefix, unused);
    if (!unused.isEmpty()) {
      String key = unused.keySet().iterator().next();
      String nearest =
          describe(type).stream()
              .map(entry -> prefix + entry.key())
              .min(Comparator.comparingInt(known -> editDistance(key, known)))
              .orElse("");
      throw new SettingException("there is no setting " + key + "; the nearest is " + nearest);
    }
    return built;
  }

  /** Lists every setting below {@code type}, in the order declared. */
  public static List<Entry> describe(Class<?> type) {
    List<Entry> entries = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      Setting setting = component.getAnnotation(Setting.class);
      String key = keyOf(component);
      if (setting != null) {
        entries.add(new Entry(key, component.getType(), setting));
      } else {
        for (Entry inner : describe(component.getType())) {
          entries.add(new Entry(key + "." + inner.key(), inner.type(), inner.setting()));
        }
      }
    }
    return entries;
  }

  private static <T> T build(Class<T> type, String prefix, Map<String, String> unused) {
    RecordComponent[] components = type.getRecordComponents();
    @Nullable Object[] arguments = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      String key = prefix + keyOf(components[i]);
      Setting setting = components[i].getAnnotation(Setting.class);
      if (setting == null) {
        arguments[i] = build(components[i].getType(), key + ".", unused);
      } else if (components[i].getType() == Map.class) {
        arguments[i] = takeBelow(key + ".", unused);
      } else {
        String given = unused.remove(key);
        arguments[i] =
            SettingValues.parse(key, given == null ? setting.value() : given, components[i]);
      }
    }
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    try {
      Constructor<T> constructor = type.getDeclaredConstructor(types);
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IllegalArgumentException refusal) {
        throw new SettingException(String.valueOf(refusal.getMessage()));
      }
      throw new IllegalStateException("cannot build " + type.getName(), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot build " + type.getName(), e);
    }
  }

  /** Removes the keys that begin with {@code prefix}, and returns them without it. */
  public static Map<String, String> takeBelow(String prefix, Map<String, String> unused) {
    Map<String, String> taken = new TreeMap<>();
    unused.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            taken.put(key.substring(prefix.length()), value);
          }
        });
    unused.keySet().removeIf(key -> key.startsWith(prefix));
    return Map.copyOf(taken);
  }

  private static String keyOf(RecordComponent component) {
    return component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  private static int editDistance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[b.length()];
  }
}
