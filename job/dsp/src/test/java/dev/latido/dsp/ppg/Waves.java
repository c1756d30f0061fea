package dev.latido.dsp.ppg;

import java.util.function.DoubleUnaryOperator;

/** Signals whose landmarks are known from their formula. */
final class Waves {
  private Waves() {}

  static float[] sampled(double rateHz, double seconds, DoubleUnaryOperator signal) {
    float[] samples = new float[(int) (rateHz * seconds)];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) signal.applyAsDouble(i / rateHz);
    }
    return samples;
  }

  /** One pulse a second. The arguments are pairs of a time and a height, joined by half cosines. */
  static DoubleUnaryOperator through(double... knots) {
    return seconds -> {
      double phase = seconds - Math.floor(seconds);
      int i = 0;
      while (knots[i + 2] < phase) {
        i += 2;
      }
      double share = (1 - Math.cos(Math.PI * (phase - knots[i]) / (knots[i + 2] - knots[i]))) / 2;
      return knots[i + 1] + share * (knots[i + 3] - knots[i + 1]);
    };
  }

  /**
   * The foot at 0.2 s, the peak at 0.36, the notch at 0.56, and a diastolic peak of 0.6 at 0.68.
   */
  static DoubleUnaryOperator notched() {
    return through(0, 0.1, 0.2, 0, 0.36, 1, 0.56, 0.4, 0.68, 0.6, 1, 0.1);
  }
}
