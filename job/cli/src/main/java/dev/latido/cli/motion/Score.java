package dev.latido.cli.motion;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One contender's measures, on one recording or averaged over several. */
record Score(String filter, Map<Measure, Double> values) {
  /** NaN where a measure needs a reference, or would divide by zero. */
  double get(Measure measure) {
    return values.getOrDefault(measure, Double.NaN);
  }

  /** The mean of both bands. */
  double residual() {
    return meanOfPresent(get(Measure.RESIDUAL_1), get(Measure.RESIDUAL_2));
  }

  /**
   * Averages each contender's scores, and puts the best first: by correlation with the resting hand
   * where there is one, and else by residual motion and then by the power left.
   */
  static List<Score> ranked(List<Score> scores) {
    return scores.stream()
        .collect(Collectors.groupingBy(Score::filter, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(Score::mean)
        .sorted(
            Comparator.comparingDouble((Score score) -> -score.get(Measure.CORRELATION))
                .thenComparingDouble(Score::residual)
                .thenComparingDouble(score -> score.get(Measure.POWER_LEFT)))
        .toList();
  }

  private static Score mean(List<Score> scores) {
    Map<Measure, Double> means = new EnumMap<>(Measure.class);
    for (Measure measure : Measure.values()) {
      means.put(measure, meanOfPresent(scores.stream().mapToDouble(s -> s.get(measure)).toArray()));
    }
    return new Score(scores.get(0).filter(), means);
  }

  private static double meanOfPresent(double... values) {
    return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
