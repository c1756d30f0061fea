package dev.latido.dsp.published;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The histogram of a signal scaled so that its maximum is level 100, and the threshold where it
 * flattens out above its mode.
 *
 * <p>The Tecno Lógicas paper looks for a second difference of zero in the raw counts, which chance
 * puts almost anywhere. Here the counts are smoothed first, and zero means that the second
 * difference has passed the bend at the foot of the mode and all but died away.
 */
public final class LevelHistogram {
  public static final int TOP = 100;

  /** Wide enough to merge the baseline and what is left of the P and T waves into one mode. */
  private static final double SMOOTHING_LEVELS = 8;

  /** A second difference under this share of its peak counts as zero. */
  private static final double FLAT_SHARE = 0.1;

  /** Events vary in height with breathing, so a threshold above this would miss some. */
  private static final int HIGHEST_THRESHOLD = 60;

  private static final double[] KERNEL = new double[2 * TOP + 1];

  static {
    Arrays.setAll(KERNEL, lag -> StrictMath.exp(-0.5 * Math.pow(lag / SMOOTHING_LEVELS, 2)));
    double sum = 2 * Arrays.stream(KERNEL).sum() - 1;
    Arrays.setAll(KERNEL, lag -> KERNEL[lag] / sum);
  }

  private final int[] counts = new int[TOP + 1];
  private final double[] smoothed = new double[TOP + 1];

  /**
   * Counts the values anew. Those below zero count as level 0, and those over the maximum as 100.
   */
  public LevelHistogram count(int size, IntToDoubleFunction values, double maximum) {
    Arrays.fill(counts, 0);
    Arrays.fill(smoothed, 0);
    for (int i = 0; i < size; i++) {
      counts[(int) Math.max(0, Math.min(TOP, TOP * values.applyAsDouble(i) / maximum + 0.5))]++;
    }
    for (int level = 0; level <= TOP; level++) {
      for (int near = 0; counts[level] > 0 && near <= TOP; near++) {
        smoothed[near] += counts[level] * KERNEL[Math.abs(near - level)];
      }
    }
    return this;
  }

  public int countAt(int level) {
    return counts[level];
  }

  public double smoothedAt(int level) {
    return smoothed[level];
  }

  public int thresholdLevel() {
    int mode = 0;
    for (int level = 1; level < HIGHEST_THRESHOLD; level++) {
      mode = smoothed[level] > smoothed[mode] ? level : mode;
    }
    double sharpestBend = 0;
    for (int level = mode + 1; level < HIGHEST_THRESHOLD; level++) {
      double bend = smoothed[level - 1] - 2 * smoothed[level] + smoothed[level + 1];
      sharpestBend = Math.max(sharpestBend, bend);
      if (sharpestBend > 0 && bend <= FLAT_SHARE * sharpestBend) {
        return level;
      }
    }
    return HIGHEST_THRESHOLD;
  }
}
