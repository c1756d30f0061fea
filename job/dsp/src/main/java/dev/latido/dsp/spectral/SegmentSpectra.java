package dev.latido.dsp.spectral;

/** The transformed segments of one signal. Results have a value for each bin, from 0 Hz. */
public final class SegmentSpectra {
  private final double[][] segments;
  private final int points;
  private final double densityScale;
  private final double[] energies;

  SegmentSpectra(double[][] segments, int points, double densityScale) {
    this.segments = segments;
    this.points = points;
    this.densityScale = densityScale;
    energies = new double[segments[0].length / 2];
    for (double[] x : segments) {
      for (int bin = 0; bin < energies.length; bin++) {
        energies[bin] += x[2 * bin] * x[2 * bin] + x[2 * bin + 1] * x[2 * bin + 1];
      }
    }
  }

  public int segments() {
    return segments.length;
  }

  /** The one-sided power spectral density, in the signal's unit squared for each hertz. */
  public double[] power() {
    double[] power = new double[energies.length];
    for (int bin = 0; bin < power.length; bin++) {
      int sides = bin == 0 || bin == points / 2 ? 1 : 2;
      power[bin] = sides * densityScale * energies[bin] / segments.length;
    }
    return power;
  }

  /** {@code |Pxy|² / (Pxx Pyy)} with a signal that was cut alike; 0 where either has no power. */
  public double[] coherence(SegmentSpectra other) {
    if (other.segments.length != segments.length || other.energies.length != energies.length) {
      throw new IllegalArgumentException("the two signals were not cut into the same segments");
    }
    double[] cross = new double[2 * energies.length];
    for (int s = 0; s < segments.length; s++) {
      double[] x = segments[s];
      double[] y = other.segments[s];
      for (int i = 0; i < cross.length; i += 2) {
        cross[i] += x[i] * y[i] + x[i + 1] * y[i + 1];
        cross[i + 1] += x[i] * y[i + 1] - x[i + 1] * y[i];
      }
    }
    double[] coherence = new double[energies.length];
    for (int bin = 0; bin < coherence.length; bin++) {
      double shared = cross[2 * bin] * cross[2 * bin] + cross[2 * bin + 1] * cross[2 * bin + 1];
      double most = energies[bin] * other.energies[bin];
      coherence[bin] = most > 0 ? Math.min(1, shared / most) : 0;
    }
    return coherence;
  }
}
