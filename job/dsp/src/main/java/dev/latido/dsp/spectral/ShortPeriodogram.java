package dev.latido.dsp.spectral;

import dev.latido.dsp.kernel.FloatKernels;

/**
 * The first squared magnitudes of the Fourier transform of a short, tapered signal. The taper is
 * symmetric, so the signal's even part needs only cosines and its odd part only sines. With vectors
 * that takes less time than an FFT. This is working space, for one thread.
 */
public final class ShortPeriodogram {
  private final float[] cosines;
  private final float[] sines;
  private final float[] even;
  private final float[] odd;
  private final float[] real;
  private final float[] imaginary;

  /**
   * Makes its tables.
   *
   * @param halfTaper from the signal's first sample up to its middle
   * @param points the transform's length, to which the signal is padded with zeros
   */
  public ShortPeriodogram(double[] halfTaper, int points, int bins) {
    int half = halfTaper.length;
    int width = FloatKernels.padded(bins);
    cosines = new float[half * width];
    sines = new float[half * width];
    for (int i = 0; i < half; i++) {
      for (int bin = 0; bin < bins; bin++) {
        double angle = 2 * Math.PI * bin * (half - 0.5 - i) / points;
        cosines[i * width + bin] = (float) (halfTaper[i] * StrictMath.cos(angle));
        sines[i * width + bin] = (float) (halfTaper[i] * StrictMath.sin(angle));
      }
    }
    even = new float[half];
    odd = new float[half];
    real = new float[width];
    imaginary = new float[width];
  }

  /** Transforms a signal of twice the half taper's length. */
  public void transform(float[] signal) {
    int last = 2 * even.length - 1;
    for (int i = 0; i < even.length; i++) {
      even[i] = signal[i] + signal[last - i];
      odd[i] = signal[i] - signal[last - i];
    }
    FloatKernels.FASTEST.sumRows(real, even, cosines, real.length);
    FloatKernels.FASTEST.sumRows(imaginary, odd, sines, real.length);
  }

  /** Of the signal that was transformed last. */
  public double power(int bin) {
    return (double) real[bin] * real[bin] + (double) imaginary[bin] * imaginary[bin];
  }
}
