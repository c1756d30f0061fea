package dev.latido.dsp.spectral;

import dev.latido.dsp.kernel.Kernels;
import org.jtransforms.fft.DoubleFFT_1D;

/** The Fourier transform of one tapered segment of a signal. */
@FunctionalInterface
interface SegmentTransform {
  /**
   * Fills a spectrum of zeros from the segment that begins at {@code signal[from]}. Bin k has its
   * real part at {@code 2k} and its imaginary part at {@code 2k + 1}.
   */
  void apply(double[] signal, int from, double[] spectrum);

  /** Every bin, up to half the sampling rate. */
  static SegmentTransform byFft(double[] taper, int points) {
    DoubleFFT_1D fft = new DoubleFFT_1D(points);
    return (signal, from, spectrum) -> {
      for (int i = 0; i < taper.length; i++) {
        spectrum[i] = taper[i] * signal[from + i];
      }
      fft.realForward(spectrum);
      spectrum[points] = spectrum[1];
      spectrum[1] = 0;
    };
  }

  /** The first few bins by their definition, which for a short segment is faster than an FFT. */
  static SegmentTransform byTable(double[] taper, int points, int bins) {
    double[] table = new double[taper.length * 2 * bins];
    for (int i = 0; i < taper.length; i++) {
      for (int bin = 0; bin < bins; bin++) {
        double angle = -2 * Math.PI * i * bin / points;
        table[2 * (i * bins + bin)] = taper[i] * StrictMath.cos(angle);
        table[2 * (i * bins + bin) + 1] = taper[i] * StrictMath.sin(angle);
      }
    }
    return (signal, from, spectrum) ->
        Kernels.FASTEST.addRows(spectrum, signal, from, taper.length, table, 2 * bins);
  }
}
