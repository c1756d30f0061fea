package dev.latido.pipeline.patient;

import dev.latido.dsp.alarm.Rule;
import dev.latido.pipeline.input.Delivery;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;

/** Walks two object graphs side by side, and names the fields in which they differ. */
final class FieldComparison {
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<String> differing = new TreeSet<>();

  private FieldComparison() {}

  /** Each name is the declaring class's and the field's. A transient field is left out. */
  static Set<String> between(Object live, Object restored) {
    FieldComparison comparison = new FieldComparison();
    comparison.compare("", live, restored);
    return comparison.differing;
  }

  private void compare(String name, Object a, Object b) {
    if (a == b) {
      return;
    }
    if (b == null && a instanceof Rule && !hasState(a)) {
      return;
    }
    if (a == null || b == null) {
      differing.add(name);
    } else if (a instanceof Map<?, ?> one && b instanceof Map<?, ?> other) {
      compare(name, one.size(), other.size());
      one.forEach((key, value) -> compare(name, value, other.get(key)));
    } else if (a instanceof Collection<?> one && b instanceof Collection<?> other) {
      compare(name, items(one), items(other));
    } else if (a instanceof Object[] one && b instanceof Object[] other) {
      compare(name, one.length, other.length);
      for (int i = 0; i < Math.min(one.length, other.length); i++) {
        compare(name, one[i], other[i]);
      }
    } else if (a.getClass() == b.getClass()
        && a.getClass().getName().startsWith("dev.latido.")
        && !(a instanceof Enum<?>)) {
      if (seen.add(a) && !a.getClass().isHidden()) {
        compareFields(a, b);
      }
    } else if (!Objects.deepEquals(a, b)) {
      differing.add(name);
    }
  }

  /** A rule that saved nothing is built again when it is first asked. */
  private static boolean hasState(Object rule) {
    return Arrays.stream(rule.getClass().getDeclaredFields())
        .anyMatch(
            field ->
                !Modifier.isStatic(field.getModifiers())
                    && (!Modifier.isFinal(field.getModifiers()) || field.getType().isArray()));
  }

  private static Object[] items(Collection<?> collection) {
    Object[] items = collection.toArray();
    if (collection instanceof PriorityQueue<?>) {
      Arrays.sort(items, Comparator.comparing(item -> (Delivery) item, Delivery.BY_ARRIVAL));
    }
    return items;
  }

  private void compareFields(Object a, Object b) {
    for (Class<?> type = a.getClass();
        type.getName().startsWith("dev.latido.");
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
          field.setAccessible(true);
          try {
            compare(type.getSimpleName() + "." + field.getName(), field.get(a), field.get(b));
          } catch (IllegalAccessException e) {
            throw new LinkageError(field.toString(), e);
          }
        }
      }
    }
  }
}
