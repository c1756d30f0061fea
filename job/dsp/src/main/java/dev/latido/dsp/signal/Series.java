package dev.latido.dsp.signal;

/** Arithmetic on runs of samples. Each range is {@code from} up to {@code to}. */
public final class Series {
  private Series() {}

  public static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum / (to - from);
  }

  public static double rms(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i] * values[i];
    }
    return Math.sqrt(sum / (to - from));
  }

  public static int highest(double[] values, int from, int to) {
    int best = from;
    for (int i = from; i < to; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }

  /** The start of the {@code length} samples with the lowest RMS. */
  public static int quietest(double[] values, int from, int to, int length) {
    int best = from;
    double least = Double.POSITIVE_INFINITY;
    for (int start = from; start + length <= to; start++) {
      double rms = rms(values, start, start + length);
      if (rms < least) {
        least = rms;
        best = start;
      }
    }
    return best;
  }

  /** Where a parabola through three values has its top, from the middle and highest one. */
  public static double vertex(double before, double middle, double after) {
    double curvature = before - 2 * middle + after;
    return curvature < 0 ? (before - after) / (2 * curvature) : 0;
  }

  /** √(X² + Y² + Z²) at each sample. */
  public static double[] magnitude(double[][] leads) {
    double[] magnitude = new double[leads[0].length];
    for (int i = 0; i < magnitude.length; i++) {
      double squares = 0;
      for (double[] lead : leads) {
        squares += lead[i] * lead[i];
      }
      magnitude[i] = Math.sqrt(squares);
    }
    return magnitude;
  }

  /** Each lead's change a sample, over {@code reach} samples each way; zero at the ends. */
  public static double[][] slopes(double[][] leads, int reach) {
    double[][] slopes = new double[leads.length][leads[0].length];
    for (int lead = 0; lead < leads.length; lead++) {
      for (int i = reach; i < leads[lead].length - reach; i++) {
        slopes[lead][i] = (leads[lead][i + reach] - leads[lead][i - reach]) / (2 * reach);
      }
    }
    return slopes;
  }
}
