package dev.latido.dsp.extension;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.alarm.RuleDefinition;
import dev.latido.dsp.alarm.RuleSet;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Shared;
import dev.latido.dsp.systole.SystoleDetector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The built-in rules and all that the installed extensions add, under one set of settings. */
@API(status = API.Status.INTERNAL)
public final class Extensions {
  /** A detector with the name that its state is kept under. */
  public record Detector<T>(String name, Supplier<T> build) {}

  private record Key(AlarmSettings alarms, Map<String, String> values) {}

  private static final String NAME = "[a-z][a-z0-9-]{0,47}";
  private static final String BEAT_DETECTOR = "beat-detector";
  private static final String PULSE_DETECTOR = "pulse-detector";
  private static final Shared<Key, Extensions> LOADED = new Shared<>(Extensions::new);

  private final RuleSet rules;
  private final List<MeasureDefinition> measures;
  private final @Nullable Detector<QrsDetector> beatDetector;
  private final @Nullable Detector<SystoleDetector> pulseDetector;

  /**
   * Loads the extensions, or throws a SettingException.
   *
   * @param values the settings below {@code extensions.}
   */
  public static Extensions of(AlarmSettings alarms, Map<String, String> values) {
    return LOADED.get(new Key(alarms, values));
  }

  private Extensions(Key key) {
    Registrations added = new Registrations(key.values);
    try {
      ServiceLoader.load(Extension.class, Extension.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(Comparator.comparing(Extension::name))
          .forEach(added::register);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new SettingException("an extension cannot be loaded: " + e);
    }
    rules = new RuleSet(key.alarms, added.rules);
    measures = List.copyOf(added.measures.values());
    beatDetector = added.choose(BEAT_DETECTOR, added.beatDetectors);
    pulseDetector = added.choose(PULSE_DETECTOR, added.pulseDetectors);
    added.requireAllSettingsUsed();
  }

  public RuleSet rules() {
    return rules;
  }

  public List<MeasureDefinition> measures() {
    return measures;
  }

  /** The one that takes the place of {@code ecg.detector}, or null. */
  public @Nullable Detector<QrsDetector> beatDetector() {
    return beatDetector;
  }

  /** The one that takes the place of {@code ppg.detector}, or null. */
  public @Nullable Detector<SystoleDetector> pulseDetector() {
    return pulseDetector;
  }

  /** Collects what one extension after another adds. */
  static final class Registrations implements ExtensionRegistry {
    private final Map<String, String> unused;
    private final Set<String> installed = new TreeSet<>();
    private final List<RuleDefinition> rules = new ArrayList<>();
    private final Map<String, MeasureDefinition> measures = new LinkedHashMap<>();
    private final Map<String, Supplier<QrsDetector>> beatDetectors = new TreeMap<>();
    private final Map<String, Supplier<SystoleDetector>> pulseDetectors = new TreeMap<>();
    private Map<String, String> own = Map.of();
    private String current = "";
    private boolean settingsRead;

    private Registrations(Map<String, String> values) {
      unused = new TreeMap<>(values);
    }

    private void register(Extension extension) {
      current = extension.name();
      if (!current.matches(NAME) || !installed.add(current)) {
        throw new SettingException(
            "the extension %s needs a name of its own, in lower case with hyphens; \"%s\" is not"
                .formatted(extension.getClass().getName(), current));
      }
      String enabled = unused.remove(current + ".enabled");
      own = Settings.takeBelow(current + ".", unused);
      Map<String, String> switched = enabled == null ? Map.of() : Map.of("enabled", enabled);
      if (!Settings.of(Switch.class, prefix(), switched).enabled()) {
        return;
      }
      settingsRead = false;
      try {
        extension.register(this);
      } catch (SettingException e) {
        throw e;
      } catch (RuntimeException e) {
        throw new SettingException("the extension " + current + " cannot start: " + e);
      }
      if (!settingsRead) {
        Settings.of(Switch.class, prefix(), own);
      }
    }

    private String prefix() {
      return "extensions." + current + ".";
    }

    @Override
    public <T extends Record> T settings(Class<T> type) {
      settingsRead = true;
      return Settings.of(type, prefix(), own);
    }

    @Override
    public void rule(RuleDefinition rule) {
      rules.add(rule);
    }

    @Override
    public void beatDetector(String name, Supplier<QrsDetector> detector) {
      add("beat detector", name, detector, beatDetectors);
    }

    @Override
    public void pulseDetector(String name, Supplier<SystoleDetector> detector) {
      add("pulse detector", name, detector, pulseDetectors);
    }

    @Override
    public void measure(MeasureDefinition measure) {
      add("measure", measure.topic(), measure, measures);
    }

    private <T> void add(String what, String name, T part, Map<String, T> parts) {
      if (!name.matches(NAME) || parts.put(name, part) != null) {
        throw new SettingException(
            "the extension %s: a %s needs a name of its own, in lower case with hyphens; \"%s\" is not"
                .formatted(current, what, name));
      }
    }

    private <T> @Nullable Detector<T> choose(String key, Map<String, Supplier<T>> offered) {
      String name = unused.remove(key);
      if (name == null || name.isEmpty()) {
        return null;
      }
      Supplier<T> build = offered.get(name);
      if (build == null) {
        throw new SettingException(
            "setting extensions.%s: no extension offers \"%s\"; those on offer are %s"
                .formatted(key, name, offered.keySet()));
      }
      return new Detector<>(name, build);
    }

    private void requireAllSettingsUsed() {
      if (!unused.isEmpty()) {
        throw new SettingException(
            "there is no setting extensions.%s; the installed extensions are %s"
                .formatted(unused.keySet().iterator().next(), installed));
      }
    }
  }

  /** The setting that every extension has. */
  record Switch(@Setting(value = "true", doc = "Whether it is used.") boolean enabled) {}
}
