package dev.latido.cli.report;

import dev.latido.cli.plot.Plot;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One vital sign over a recording, in a fixed number of bins. */
final class BinnedTrend {
  /** Vitals come at each even second. */
  private static final double VITALS_SECONDS = 2;

  private final double binSeconds;
  private final double[] sums;
  private final int[] counts;
  private final double[] lows;
  private final double[] highs;

  BinnedTrend(double durationSeconds, int mostBins) {
    binSeconds =
        VITALS_SECONDS * Math.max(1, Math.ceil(durationSeconds / VITALS_SECONDS / mostBins));
    int bins = (int) (durationSeconds / binSeconds) + 1;
    sums = new double[bins];
    counts = new int[bins];
    lows = DoubleStream.generate(() -> Double.NaN).limit(bins).toArray();
    highs = lows.clone();
  }

  void add(double seconds, double value) {
    if (!Double.isNaN(value)) {
      int bin = Math.max(0, Math.min(sums.length - 1, (int) (seconds / binSeconds)));
      sums[bin] += value;
      counts[bin]++;
      lows[bin] = lows[bin] < value ? lows[bin] : value;
      highs[bin] = highs[bin] > value ? highs[bin] : value;
    }
  }

  /** Adds a value that holds throughout a window. */
  void addWindow(double endSeconds, double windowSeconds, double value) {
    for (double at = endSeconds - windowSeconds + VITALS_SECONDS / 2;
        at < endSeconds;
        at += VITALS_SECONDS) {
      add(at, value);
    }
  }

  boolean isEmpty() {
    return Arrays.stream(counts).sum() == 0;
  }

  double lowest() {
    return Arrays.stream(lows).filter(Double::isFinite).min().orElse(Double.NaN);
  }

  double highest() {
    return Arrays.stream(highs).filter(Double::isFinite).max().orElse(Double.NaN);
  }

  /** Whether a bin holds so many values that its mean could hide a short episode. */
  boolean isCoarse() {
    return binSeconds > 4 * VITALS_SECONDS;
  }

  double binSeconds() {
    return binSeconds;
  }

  void drawMeans(Plot plot, String name, double unitSeconds) {
    draw(
        plot,
        name,
        unitSeconds,
        IntStream.range(0, sums.length).mapToDouble(i -> sums[i] / counts[i]).toArray());
  }

  void drawExtremes(Plot plot, double unitSeconds) {
    draw(plot, "Highest", unitSeconds, highs);
    draw(plot, "Lowest", unitSeconds, lows);
  }

  private void draw(Plot plot, String name, double unitSeconds, double[] values) {
    plot.line(
        name, (binSeconds - VITALS_SECONDS) / 2 / unitSeconds, binSeconds / unitSeconds, values);
  }
}
