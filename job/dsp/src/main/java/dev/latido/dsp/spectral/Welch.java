package dev.latido.dsp.spectral;

import dev.latido.dsp.filter.Window;
import java.util.function.IntFunction;

/**
 * Welch's averaged spectra, equal to SciPy's {@code welch} and {@code coherence} with {@code
 * detrend=False}. It is immutable, so patients may share one.
 */
public final class Welch {
  private final SegmentTransform transform;
  private final int segment;
  private final int hop;
  private final int points;
  private final int bins;
  private final double densityScale;
  private final double binHz;

  /** Lengths are in samples; {@code points} is that of the FFT, and is even. */
  public Welch(int segment, int overlap, int points, Window window, double rateHz) {
    this(segment, overlap, points, window, rateHz, points / 2 + 1);
  }

  /** The same with only the first {@code bins} bins, for short segments. */
  public Welch(int segment, int overlap, int points, Window window, double rateHz, int bins) {
    if (overlap < 0 || overlap >= segment || segment > points || points % 2 != 0) {
      throw new IllegalArgumentException(
          "Welch needs 0 <= overlap < segment <= an even FFT length, but has %d, %d and %d"
              .formatted(overlap, segment, points));
    }
    this.segment = segment;
    this.points = points;
    this.bins = Math.min(bins, points / 2 + 1);
    hop = segment - overlap;
    binHz = rateHz / points;
    double[] taper = new double[segment];
    double energy = 0;
    for (int i = 0; i < segment; i++) {
      taper[i] = window.at((double) i / segment);
      energy += taper[i] * taper[i];
    }
    densityScale = 1 / (rateHz * energy);
    transform =
        bins > points / 2
            ? SegmentTransform.byFft(taper, points)
            : SegmentTransform.byTable(taper, points, bins);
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
    if (signal.length < segment) {
      throw new IllegalArgumentException(
          signal.length + " samples are fewer than one segment of " + segment);
    }
    double[][] segments = new double[1 + (signal.length - segment) / hop][];
    for (int s = 0; s < segments.length; s++) {
      segments[s] = zeros.apply(2 * bins);
      transform.apply(signal, s * hop, segments[s]);
    }
    return new SegmentSpectra(segments, points, densityScale);
  }
}
