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

  private SlopeProfile() {}

  /** Slopes over 0.08 s, which show the shape in detail. All NaN if a sample is missing. */
  public static float[] fine(Trace wave, double peakIndex) {
    return of(wave, peakIndex, 2);
  }

  /** Slopes over 0.16 s, a whole upstroke, which give the size with less noise. */
  public static float[] coarse(Trace wave, double peakIndex) {
    return of(wave, peakIndex, 4);
  }

  private static float[] of(Trace wave, double peakIndex, int steps) {
    double[] levels = new double[POINTS + steps];
    long first = (long) Math.floor(peakIndex) - (long) STEP * (levels.length / 2);
    double fraction = peakIndex - Math.floor(peakIndex);
    for (int i = 0; i < levels.length; i++) {
      // The mean over one step, centred on the fractional position.
      long at = first + (long) STEP * i;
      double early = wave.at(at) + (wave.at(at - 1) + wave.at(at + 1)) / 2;
      double late = wave.at(at + 1) + (wave.at(at) + wave.at(at + 2)) / 2;
      levels[i] = early + fraction * (late - early);
    }
    double mean = 0;
    for (int i = 0; i < steps; i++) {
      mean += (levels[POINTS + i] - levels[i]) / POINTS;
    }
    float[] profile = new float[POINTS];
    for (int i = 0; i < POINTS; i++) {
      profile[i] = (float) (levels[i + steps] - levels[i] - mean);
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
    return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  }

  /** Moves a template towards a profile's shape, whatever that profile's size. */
  public static void blend(float[] template, float[] profile, double gain) {
    double scale = 1 / Math.sqrt(dot(profile, profile));
    for (int i = 0; i < POINTS && Double.isFinite(scale); i++) {
      template[i] += (float) (gain * (scale * profile[i] - template[i]));
    }
  }
}
