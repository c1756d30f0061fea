package dev.latido.cli.drill;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** How one topic of a disturbed run differs from the undisturbed run's. */
record Difference(int expected, List<String> missing, List<String> extra) {
  static Difference between(Map<String, Integer> undisturbed, Map<String, Integer> disturbed) {
    return new Difference(
        undisturbed.values().stream().mapToInt(Integer::intValue).sum(),
        surplus(undisturbed, disturbed),
        surplus(disturbed, undisturbed));
  }

  boolean isNone() {
    return missing.isEmpty() && extra.isEmpty();
  }

  private static List<String> surplus(Map<String, Integer> more, Map<String, Integer> fewer) {
    List<String> surplus = new ArrayList<>();
    more.forEach(
        (record, count) -> {
          for (int i = fewer.getOrDefault(record, 0); i < count; i++) {
            surplus.add(record);
          }
        });
    surplus.sort(null);
    return surplus;
  }
}
