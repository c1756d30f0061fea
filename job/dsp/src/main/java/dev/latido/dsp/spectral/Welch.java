package dev.latido.dsp.spectral;

import dev.latido.dsp.filter.Window;
import java.util.function.IntFunction;

/**
 * Welch's averaged spectra, equal to SciPy's {@code welch} and {@code coherence} with {@code
 * detrend=False}. It is immutable, so patients may share one.
 */
public final class Welch {
  private final double[] taper;
  private final int hop;
  private final int points;
  private final double densityScale;
  private final double binHz;

  /** Lengths are in samples; {@code points} is that of the FFT, and is even. */
  public Welch(int segment, int overlap, int points, Window window, double rateHz) {
    if (overlap < 0 || overlap >= segment || segment > points || points % 2 != 0) {
      throw new IllegalArgumentException(
          "Welch needs 0 <= overlap < segment <= an even FFT length, but has %d, %d and %d"
              .formatted(overlap, segment, points));
    }
    this.points = points;
    hop = segment - overlap;
    binHz = rateHz / points;
    taper = new double[segment];
    double energy = 0;
    for (int i = 0; i < segment; i++) {
      taper[i] = window.at((double) i / segment);
      energy += taper[i] * taper[i];
    }
    densityScale = 1 / (rateHz * energy);
  }

  public double binHz() {
    return binHz;
  }

  /** Transforms each whole segment of a signal, once for any number of coherences. */
  public SegmentSpectra of(double[] signal) {
    return of(signal, double[]::new);
  }

  /** The same, in arrays of zeros that the caller supplies by their length. */
  public SegmentSpectra of(double[] signal, IntFunction<double[]> zeros) {
    if (signal.length < taper.length) {
      throw new IllegalArgumentException(
          signal.length + " samples are fewer than one segment of " + taper.length);
    }
    double[][] segments = new double[1 + (signal.length - taper.length) / hop][];
    for (int s = 0; s < segments.length; s++) {
      double[] segment = zeros.apply(points + 2);
      segments[s] = segment;
      for (int i = 0; i < taper.length; i++) {
        segment[i] = taper[i] * signal[s * hop + i];
      }
      RealFft.transform(segment, points);
    }
    return new SegmentSpectra(segments, densityScale);
  }
}
