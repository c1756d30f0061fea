package dev.latido.dsp.ecg;

/**
 * Arithmetic on the slopes of one lead around an R peak. Slopes leave out most of the baseline's
 * movement.
 */
final class Slopes {
  /** 94 ms each side of the R peak. */
  static final int HALF = 12;

  static final int LENGTH = 2 * HALF;

  /** Added to energies, so that a dead lead has a likeness of 0. */
  static final float TINY = 1e-12f;

  private Slopes() {}

  /** Fills {@code slopes} from the wave around a position that may lie between samples. */
  static void cut(float[] wave, double position, float[] slopes) {
    int whole = (int) position;
    double fraction = position - whole;
    float a = (float) Cubic.weight(0, fraction);
    float b = (float) Cubic.weight(1, fraction);
    float c = (float) Cubic.weight(2, fraction);
    float d = (float) Cubic.weight(3, fraction);
    for (int i = 0; i < LENGTH; i++) {
      int at = whole - HALF + i;
      slopes[i] =
          a * (wave[at] - wave[at - 2])
              + b * (wave[at + 1] - wave[at - 1])
              + c * (wave[at + 2] - wave[at])
              + d * (wave[at + 3] - wave[at + 1]);
    }
  }

  /** Fills {@code bends}, which may be {@code slopes} itself, with their differences. */
  static float[] bend(float[] slopes, float[] bends) {
    for (int i = 0; i < slopes.length - 1; i++) {
      bends[i] = slopes[i + 1] - slopes[i];
    }
    bends[slopes.length - 1] = 0;
    return bends;
  }

  static double correlation(float[] first, float[] second) {
    return dot(first, second)
        / Math.sqrt((double) dot(first, first) * dot(second, second) + TINY * TINY);
  }

  static float dot(float[] first, float[] second) {
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    for (int i = 0; i < LENGTH; i += 3) {
      sum0 += first[i] * second[i];
      sum1 += first[i + 1] * second[i + 1];
      sum2 += first[i + 2] * second[i + 2];
    }
    return sum0 + sum1 + sum2;
  }

  /**
   * How long the wave is on the move, in seconds: (Σ|s|)² / Σs². It needs no onset or offset, and
   * comes to about 65 ms for a narrow QRS and 110 ms for a wide one.
   */
  static double widthSeconds(float[] slopes) {
    float sum = 0;
    for (float slope : slopes) {
      sum += Math.abs(slope);
    }
    return sum / (dot(slopes, slopes) + TINY) * sum / Span.RATE_HZ;
  }
}
