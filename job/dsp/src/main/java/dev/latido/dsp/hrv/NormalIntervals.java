package dev.latido.dsp.hrv;

import java.util.Arrays;

/** The intervals between two normal beats in a window, and their measures in time. */
final class NormalIntervals {
  /** A beat is premature when its interval is under this share of its neighbours' median. */
  private static final double PREMATURE = 0.8;

  /** A beat that is only this early is premature if a pause follows it. */
  private static final double EARLY = 0.9;

  /** An interval this much longer than the one before is a pause, or hides a missed beat. */
  private static final double PAUSE = 1.3;

  private static final int NEIGHBOURS = 2;

  /** Half of the log's resolution, so that a difference of exactly 50 ms does not count. */
  private static final double OVER_50_MS = 0.05005;

  private final double[] endTimes;
  private final double[] intervals;
  private int count;
  private int differences;
  private int largeDifferences;
  private double squaredDifferences;

  /** Takes consecutive stretches in seconds, negative where they cannot be used. */
  NormalIntervals(double[] stretches) {
    endTimes = new double[stretches.length];
    intervals = new double[stretches.length];
    double[] scratch = new double[2 * NEIGHBOURS + 1];
    double seconds = 0;
    boolean startsEarly = false;
    boolean follows = false;
    for (int i = 0; i < stretches.length; i++) {
      double interval = stretches[i];
      seconds += Math.abs(interval);
      double usual = interval > 0 ? localMedian(stretches, i, scratch) : 0;
      boolean endsEarly = interval > 0 && isPremature(stretches, i, usual);
      boolean normal = interval > 0 && !startsEarly && !endsEarly && interval < PAUSE * usual;
      if (normal) {
        add(seconds, interval, follows);
      }
      startsEarly = endsEarly;
      follows = normal;
    }
  }

  private void add(double seconds, double interval, boolean follows) {
    if (follows) {
      double difference = interval - intervals[count - 1];
      squaredDifferences += difference * difference;
      largeDifferences += Math.abs(difference) > OVER_50_MS ? 1 : 0;
      differences++;
    }
    endTimes[count] = seconds;
    intervals[count++] = interval;
  }

  private static boolean isPremature(double[] stretches, int i, double usual) {
    boolean early = i > 0 && stretches[i] < EARLY * stretches[i - 1];
    boolean pauses = i + 1 < stretches.length && stretches[i + 1] > PAUSE * stretches[i];
    return stretches[i] < PREMATURE * usual || (early && pauses);
  }

  private static double localMedian(double[] stretches, int middle, double[] scratch) {
    int found = 0;
    int last = Math.min(stretches.length - 1, middle + NEIGHBOURS);
    for (int i = Math.max(0, middle - NEIGHBOURS); i <= last; i++) {
      if (stretches[i] > 0) {
        scratch[found++] = stretches[i];
      }
    }
    Arrays.sort(scratch, 0, found);
    return (scratch[found / 2] + scratch[(found - 1) / 2]) / 2;
  }

  int count() {
    return count;
  }

  /** When each interval ends, in seconds from the first stretch's start. */
  double[] endTimes() {
    return Arrays.copyOf(endTimes, count);
  }

  double[] seconds() {
    return Arrays.copyOf(intervals, count);
  }

  double coveredSeconds() {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += intervals[i];
    }
    return sum;
  }

  double meanMs() {
    return 1000 * coveredSeconds() / count;
  }

  double sdnnMs() {
    double mean = coveredSeconds() / count;
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += (intervals[i] - mean) * (intervals[i] - mean);
    }
    return 1000 * Math.sqrt(squares / (count - 1));
  }

  double rmssdMs() {
    return 1000 * Math.sqrt(squaredDifferences / differences);
  }

  double pnn50Percent() {
    return 100.0 * largeDifferences / differences;
  }
}
