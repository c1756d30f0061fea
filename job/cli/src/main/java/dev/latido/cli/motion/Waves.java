package dev.latido.cli.motion;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;
import java.util.Arrays;

/** Operations on whole signals, for comparing them offline. */
final class Waves {
  private Waves() {}

  /** Holds the last value through each gap; a gap at the start takes the first value. */
  static double[] bridged(float[] samples) {
    int first = 0;
    while (Float.isNaN(samples[first])) {
      first++;
    }
    double held = samples[first];
    double[] values = new double[samples.length];
    for (int i = 0; i < values.length; i++) {
      held = Float.isNaN(samples[i]) ? held : samples[i];
      values[i] = held;
    }
    return values;
  }

  static double[] resampled(double[] values, double fromHz, double toHz, int length) {
    double[] smooth =
        fromHz > toHz ? zeroPhase(values, Butterworth.lowPass(4, toHz / 3, fromHz)) : values;
    double[] result = new double[length];
    for (int i = 0; i < length; i++) {
      double position = Math.min(smooth.length - 1, i * fromHz / toHz);
      int before = Math.min(smooth.length - 2, (int) position);
      result[i] = smooth[before] + (position - before) * (smooth[before + 1] - smooth[before]);
    }
    return result;
  }

  static double[] centred(double[] values) {
    double mean = Arrays.stream(values).average().orElse(0);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  static double[] filtered(double[] values, Biquad[] sections) {
    IirFilter filter = new IirFilter(sections);
    filter.settleAt(values[0]);
    double[] result = new double[values.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = filter.next(values[i]);
    }
    return result;
  }

  static double[] zeroPhase(double[] values, Biquad[] sections) {
    return reversed(filtered(reversed(filtered(values, sections)), sections));
  }

  /** Pearson's r of two centred signals, at the best lag of up to {@code mostLag} samples. */
  static double bestCorrelation(double[] x, double[] y, int mostLag) {
    double best = Double.NEGATIVE_INFINITY;
    for (int lag = -mostLag; lag <= mostLag; lag++) {
      best = Math.max(best, laggedProduct(x, y, lag));
    }
    return best / Math.sqrt(laggedProduct(x, x, 0) * laggedProduct(y, y, 0));
  }

  private static double laggedProduct(double[] x, double[] y, int lag) {
    double sum = 0;
    for (int i = Math.max(0, -lag); i < Math.min(y.length, x.length - lag); i++) {
      sum += x[i + lag] * y[i];
    }
    return sum;
  }

  private static double[] reversed(double[] values) {
    double[] result = new double[values.length];
    Arrays.setAll(result, i -> values[values.length - 1 - i]);
    return result;
  }
}
