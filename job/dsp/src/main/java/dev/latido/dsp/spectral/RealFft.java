package dev.latido.dsp.spectral;

import dev.latido.dsp.signal.Shared;
import org.jtransforms.fft.DoubleFFT_1D;

/** The Fourier transform of a real signal, with plans that all patients share. */
public final class RealFft {
  private static final Shared<Integer, DoubleFFT_1D> PLANS =
      new Shared<>(points -> new DoubleFFT_1D(points));

  private RealFft() {}

  /**
   * Transforms the first {@code points} values in place. Bin k, from 0 to {@code points / 2}, then
   * has its real part at {@code 2k} and its imaginary part at {@code 2k + 1}.
   *
   * @param values at least {@code points + 2} long
   * @param points an even number
   */
  public static void transform(double[] values, int points) {
    PLANS.get(points).realForward(values);
    values[points] = values[1];
    values[points + 1] = 0;
    values[1] = 0;
  }
}
