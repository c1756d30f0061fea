package dev.latido.cli.plot;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * One axis of a plot.
 *
 * @param title with its unit, as in {@code Time (s)}
 * @param min NaN to follow the data, as for {@code max}
 * @param categories if any, the names of the values 0, 1, 2 and so on
 */
public record Axis(String title, boolean log, double min, double max, List<String> categories) {
  public static Axis of(String title) {
    return new Axis(title, false, Double.NaN, Double.NaN, List.of());
  }

  public static Axis log(String title) {
    return new Axis(title, true, Double.NaN, Double.NaN, List.of());
  }

  public static Axis categories(String title, List<String> names) {
    return new Axis(title, false, Double.NaN, Double.NaN, List.copyOf(names));
  }

  public Axis range(double low, double high) {
    return new Axis(title, log, low, high, categories);
  }

  void describe(ObjectNode json) {
    json.put("title", title).put("log", log);
    if (Double.isFinite(min)) {
      json.put("min", min);
    }
    if (Double.isFinite(max)) {
      json.put("max", max);
    }
    if (!categories.isEmpty()) {
      categories.forEach(json.putArray("categories")::add);
    }
  }
}
