package dev.latido.cli.report;

import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** R-R against P-P: Bland and Altman's figures from every pair, and an even sample to draw. */
final class Agreement {
  /** The limits of agreement hold 95% of normally distributed differences. */
  private static final double LIMIT_DEVIATIONS = 1.96;

  private final int mostPoints;
  private List<double[]> points = new ArrayList<>();
  private long stride = 1;
  private long count;
  private double biasMs;
  private double squares;
  private double errorPercents;

  Agreement(int mostPoints) {
    this.mostPoints = mostPoints;
  }

  void add(double rrMs, double ppMs) {
    double difference = ppMs - rrMs;
    if (Double.isNaN(difference)) {
      return;
    }
    if (count++ % stride == 0) {
      points.add(new double[] {(rrMs + ppMs) / 2, difference});
    }
    if (points.size() > mostPoints) {
      points =
          new ArrayList<>(
              IntStream.range(0, points.size())
                  .filter(i -> i % 2 == 0)
                  .mapToObj(points::get)
                  .toList());
      stride *= 2;
    }
    double fromBias = difference - biasMs;
    biasMs += fromBias / count;
    squares += fromBias * (difference - biasMs);
    errorPercents += 100 * Math.abs(difference) / rrMs;
  }

  boolean isEmpty() {
    return count < 2;
  }

  double errorPercent() {
    return errorPercents / count;
  }

  void write(Page page) {
    double limit = LIMIT_DEVIATIONS * Math.sqrt(squares / (count - 1));
    page.plot(
        new Plot("R-R against P-P (Bland-Altman)", "Mean of R-R and P-P (ms)", "P-P minus R-R (ms)")
            .scatter(
                "",
                points.stream().mapToDouble(p -> p[0]).toArray(),
                points.stream().mapToDouble(p -> p[1]).toArray())
            .horizontalRule(biasMs + limit, "+1.96 SD")
            .horizontalRule(biasMs, "Bias")
            .horizontalRule(biasMs - limit, "-1.96 SD"));
    page.note(
        "%d pairs%s: bias %s ms, limits of agreement %s to %s ms, mean error %s%%."
            .formatted(
                count,
                stride > 1 ? ", of which one in " + stride + " is drawn" : "",
                Page.number(biasMs, 1),
                Page.number(biasMs - limit, 1),
                Page.number(biasMs + limit, 1),
                Page.number(errorPercent(), 2)));
  }
}
