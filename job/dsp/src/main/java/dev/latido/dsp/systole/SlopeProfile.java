package dev.latido.dsp.systole;

import static dev.latido.dsp.systole.SystoleDetector.samples;

/**
 * A pulse as a short vector: the slopes around its peak, less their mean, so that neither a DC
 * level nor a drifting baseline is in it.
 */
public final class SlopeProfile {
  /** The points are 0.04 s apart, from 0.32 s before the peak to 0.32 s after it. */
  public static final int POINTS = 17;

  private static final int STEP = samples(0.04);

  private static final int FINE_STEPS = 2;
  private static final int COARSE_STEPS = 4;
  private static final ThreadLocal<float[]> LEVELS =
      ThreadLocal.withInitial(() -> new float[STEP * (POINTS + COARSE_STEPS) + 2]);

  private SlopeProfile() {}

  /** Slopes over 0.08 s, which show the shape in detail. All NaN if a sample is missing. */
  public static float[] fine(Trace wave, double peakIndex) {
    return of(wave, peakIndex, FINE_STEPS);
  }

  /** Slopes over 0.16 s, a whole upstroke, which give the size with less noise. */
  public static float[] coarse(Trace wave, double peakIndex) {
    return of(wave, peakIndex, COARSE_STEPS);
  }

  private static float[] of(Trace wave, double peakIndex, int steps) {
    float[] levels = LEVELS.get();
    long start = (long) Math.floor(peakIndex) - (long) STEP * ((POINTS + steps) / 2) - 1;
    wave.read(start, levels, STEP * (POINTS + steps) + 2);
    float fraction = (float) (peakIndex - Math.floor(peakIndex));
    // Taking off the DC level first keeps a small pulse on it exact.
    float dc = levels[0];
    float first = 0;
    float second = levels[1] - dc;
    for (int i = 0; i < POINTS + steps; i++) {
      // The mean over one step, centred on the fractional position.
      float third = levels[STEP * i + 2] - dc;
      float fourth = levels[STEP * i + 3] - dc;
      float early = second + (first + third) * 0.5f;
      float late = third + (second + fourth) * 0.5f;
      levels[i] = early + fraction * (late - early);
      first = third;
      second = fourth;
    }
    float rise = 0;
    for (int i = 0; i < steps; i++) {
      rise += levels[POINTS + i] - levels[i];
    }
    float mean = rise / POINTS;
    float[] profile = new float[POINTS];
    for (int i = 0; i < POINTS; i++) {
      profile[i] = levels[i + steps] - levels[i] - mean;
    }
    return profile;
  }

  public static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < POINTS; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  /** From -1 to 1; NaN if either is empty. */
  public static double correlation(float[] a, float[] b) {
    double product = 0;
    double energyA = 0;
    double energyB = 0;
    for (int i = 0; i < POINTS; i++) {
      product += (double) a[i] * b[i];
      energyA += (double) a[i] * a[i];
      energyB += (double) b[i] * b[i];
    }
    return product / Math.sqrt(energyA * energyB);
  }

  /** Moves a template towards a profile's shape, whatever that profile's size. */
  public static void blend(float[] template, float[] profile, double gain) {
    double scale = 1 / Math.sqrt(dot(profile, profile));
    for (int i = 0; i < POINTS && Double.isFinite(scale); i++) {
      template[i] += (float) (gain * (scale * profile[i] - template[i]));
    }
  }
}
