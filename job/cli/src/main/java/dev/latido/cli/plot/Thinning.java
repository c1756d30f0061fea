package dev.latido.cli.plot;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Chooses the points of a long line that keep its outline. */
final class Thinning {
  private Thinning() {}

  /**
   * Returns at most about {@code most} indexes, in order: the lowest and the highest point of each
   * stretch, or one missing point of a stretch that has nothing else, so that a gap stays a gap.
   */
  static int[] byExtremes(int count, IntToDoubleFunction value, int most) {
    if (count <= most) {
      return IntStream.range(0, count).toArray();
    }
    IntStream.Builder kept = IntStream.builder().add(0).add(count - 1);
    int stretches = most / 2;
    for (long stretch = 0; stretch < stretches; stretch++) {
      int from = (int) (stretch * count / stretches);
      int to = (int) ((stretch + 1) * count / stretches);
      int lowest = from;
      int highest = from;
      for (int i = from; i < to; i++) {
        double y = value.applyAsDouble(i);
        if (Double.isFinite(y)) {
          lowest = value.applyAsDouble(lowest) <= y ? lowest : i;
          highest = value.applyAsDouble(highest) >= y ? highest : i;
        }
      }
      kept.add(lowest).add(highest);
    }
    return kept.build().sorted().distinct().toArray();
  }
}
