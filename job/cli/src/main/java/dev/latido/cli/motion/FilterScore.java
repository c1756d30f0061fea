package dev.latido.cli.motion;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One contender's measures, on one recording or averaged over several. */
record FilterScore(String filter, Map<FilterMetric, Double> values) {
  /** NaN where a measure needs a reference, or would divide by zero. */
  double get(FilterMetric measure) {
    return values.getOrDefault(measure, Double.NaN);
  }

  /** The mean of both bands. */
  double residual() {
    return meanOfPresent(get(FilterMetric.RESIDUAL_1), get(FilterMetric.RESIDUAL_2));
  }

  /**
   * Averages each contender's scores, and puts the best first: by correlation with the resting hand
   * where there is one, and else by residual motion and then by the power left.
   */
  static List<FilterScore> ranked(List<FilterScore> scores) {
    return scores.stream()
        .collect(
            Collectors.groupingBy(FilterScore::filter, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(FilterScore::mean)
        .sorted(
            Comparator.comparingDouble((FilterScore score) -> -score.get(FilterMetric.CORRELATION))
                .thenComparingDouble(FilterScore::residual)
                .thenComparingDouble(score -> score.get(FilterMetric.POWER_LEFT)))
        .toList();
  }

  private static FilterScore mean(List<FilterScore> scores) {
    Map<FilterMetric, Double> means = new EnumMap<>(FilterMetric.class);
    for (FilterMetric measure : FilterMetric.values()) {
      means.put(measure, meanOfPresent(scores.stream().mapToDouble(s -> s.get(measure)).toArray()));
    }
    return new FilterScore(scores.get(0).filter(), means);
  }

  private static double meanOfPresent(double... values) {
    return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
