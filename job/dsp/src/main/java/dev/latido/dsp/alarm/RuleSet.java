package dev.latido.dsp.alarm;

import dev.latido.dsp.settings.SettingException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The rules in force, in the order in which they are judged. All patients share it. */
@API(status = API.Status.INTERNAL)
public final class RuleSet {
  private final AlarmSettings settings;
  private final List<RuleDefinition> definitions;
  private final Map<String, Integer> places = new LinkedHashMap<>();

  /** The built-in rules, then the {@code added} ones. */
  public RuleSet(AlarmSettings settings, List<RuleDefinition> added) {
    this.settings = settings;
    definitions = Stream.concat(BuiltInRules.of(settings).stream(), added.stream()).toList();
    for (RuleDefinition definition : definitions) {
      String name = definition.alert().name();
      if (!name.matches("[A-Z][A-Z0-9_]{0,47}")
          || name.equals(AlertType.OTHER.name())
          || AlertSpec.isOfFailure(name)) {
        throw new SettingException(
            "an alert cannot be called \""
                + name
                + "\"; use up to 48 capitals, digits and underscores, and neither OTHER nor the ending _NOT_WATCHED");
      }
      if (places.put(name, places.size()) != null) {
        throw new SettingException("two rules raise the alert " + name + "; rename one");
      }
    }
  }

  /** The alert types that the rules raise. */
  public Set<String> names() {
    return Collections.unmodifiableSet(places.keySet());
  }

  /** Whether alerts of this type may be raised, by a rule or by a failure. */
  public boolean mayRaise(String name) {
    return places.containsKey(name) || AlertSpec.isOfFailure(name);
  }

  public AlarmSettings settings() {
    return settings;
  }

  int size() {
    return definitions.size();
  }

  RuleDefinition get(int place) {
    return definitions.get(place);
  }

  /** The place of an alert's rule, or -1. */
  int placeOf(String name) {
    return places.getOrDefault(name, -1);
  }
}
