package dev.latido.dsp.rhythm;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The statistics of some values, without those that are NaN. With none left, each is NaN. */
final class Distribution {
  private final double[] sorted;
  private int count;

  Distribution(double[] values) {
    sorted = new double[values.length];
    for (double value : values) {
      if (!Double.isNaN(value)) {
        int at = count++;
        for (; at > 0 && sorted[at - 1] > value; at--) {
          sorted[at] = sorted[at - 1];
        }
        sorted[at] = value;
      }
    }
  }

  static Distribution of(int count, IntToDoubleFunction value) {
    return new Distribution(values(count, value));
  }

  static double[] values(int count, IntToDoubleFunction value) {
    double[] values = new double[count];
    Arrays.setAll(values, value);
    return values;
  }

  int count() {
    return count;
  }

  /** From the least at 0 to the greatest at 1. */
  double quantile(double share) {
    double place = share * (count - 1);
    int below = (int) place;
    return count == 0
        ? Double.NaN
        : sorted[below]
            + (place - below) * (sorted[Math.min(count - 1, below + 1)] - sorted[below]);
  }

  double median() {
    return quantile(0.5);
  }

  /** The least is number 0. */
  double lowest(int number) {
    return number < count ? sorted[number] : Double.NaN;
  }

  /** The greatest is number 0. */
  double highest(int number) {
    return number < count ? sorted[count - 1 - number] : Double.NaN;
  }

  double sum() {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += sorted[i];
    }
    return sum;
  }

  double mean() {
    return sum() / count;
  }

  double shareOver(double limit) {
    int over = 0;
    while (over < count && sorted[count - 1 - over] > limit) {
      over++;
    }
    return over / (double) count;
  }
}
