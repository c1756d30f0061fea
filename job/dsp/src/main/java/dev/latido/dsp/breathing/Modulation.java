package dev.latido.dsp.breathing;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** One quantity that breathing modulates, measured at each beat and kept on an even grid. */
final class Modulation implements Stateful {
  static final double RATE_HZ = 2.5;
  static final double WINDOW_SECONDS = 32;
  static final int POINTS = (int) (WINDOW_SECONDS * RATE_HZ);

  /** No line is drawn between beats further apart than this. */
  private static final double LONGEST_STEP_SECONDS = 3.5;

  private static final double LEAST_COVERAGE = 0.75;

  /** Values are limited to this many mean deviations, so that a sigh or a jolt counts little. */
  private static final double MOST_DEVIATIONS = 1.7;

  private final float[] ring = new float[POINTS];
  private double lastSeconds = Double.NEGATIVE_INFINITY;
  private float lastValue;
  private float resolution;

  /**
   * Adds the value at a beat, unless it is NaN.
   *
   * @param leastDepth a modulation of this size may be no more than the error of measuring it
   */
  void add(double seconds, double value, double leastDepth) {
    if (!Double.isFinite(value) || seconds <= lastSeconds) {
      return;
    }
    double step = seconds - lastSeconds;
    long last = point(seconds);
    for (long point = Math.max(point(lastSeconds), last - POINTS) + 1; point <= last; point++) {
      double share = (point / RATE_HZ - lastSeconds) / step;
      ring[Math.floorMod(point, POINTS)] =
          step > LONGEST_STEP_SECONDS
              ? Float.NaN
              : (float) (lastValue + share * (value - lastValue));
    }
    lastSeconds = seconds;
    lastValue = (float) value;
    resolution = (float) leastDepth;
  }

  /**
   * Writes the window without its trend and outliers, with 0 in its holes.
   *
   * @return how far the modulation stands above its least depth, from 0 to 1; 0 if it is out of
   *     date or too much of it is missing
   */
  double read(double nowSeconds, float[] into) {
    if (nowSeconds - lastSeconds > LONGEST_STEP_SECONDS) {
      return 0;
    }
    int oldest = Math.floorMod(point(lastSeconds) + 1, POINTS);
    System.arraycopy(ring, oldest, into, 0, POINTS - oldest);
    System.arraycopy(ring, 0, into, POINTS - oldest, oldest);
    double deviation = detrend(into, lastValue);
    if (!(deviation > 0)) {
      return 0;
    }
    float limit = (float) (MOST_DEVIATIONS * deviation);
    for (int i = 0; i < POINTS; i++) {
      into[i] = Math.max(-limit, Math.min(limit, into[i]));
    }
    return deviation * deviation / (deviation * deviation + (double) resolution * resolution);
  }

  /**
   * Takes off the least-squares line. Returns the mean deviation from it, or 0 for too few points.
   */
  private static double detrend(float[] values, float level) {
    int count = POINTS;
    int sumX = (POINTS - 1) * POINTS / 2;
    int sumXx = sumX * (2 * POINTS - 1) / 3;
    float sumY = 0;
    // The sum of the running sums weighs each value by its distance from the end.
    float sumOfSums = 0;
    for (int i = 0; i < POINTS; i++) {
      if (Float.isNaN(values[i])) {
        count--;
        sumX -= i;
        sumXx -= i * i;
      } else {
        sumY += values[i] - level;
      }
      sumOfSums += sumY;
    }
    if (count < LEAST_COVERAGE * POINTS) {
      return 0;
    }
    double sumXy = (double) POINTS * sumY - sumOfSums;
    float slope = (float) ((count * sumXy - (double) sumX * sumY) / (count * sumXx - sumX * sumX));
    float intercept = (sumY - slope * sumX) / count;
    float deviations = 0;
    for (int i = 0; i < POINTS; i++) {
      values[i] = Float.isNaN(values[i]) ? 0 : values[i] - level - intercept - slope * i;
      deviations += Math.abs(values[i]);
    }
    return (double) deviations / count;
  }

  private static long point(double seconds) {
    return (long) Math.floor(seconds * RATE_HZ);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(ring);
    lastSeconds = io.f64(lastSeconds);
    lastValue = io.f32(lastValue);
    resolution = io.f32(resolution);
  }
}
