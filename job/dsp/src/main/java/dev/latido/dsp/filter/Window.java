package dev.latido.dsp.filter;

/** Cosine-sum tapers. */
public enum Window {
  RECTANGULAR(1, 0, 0),
  HANN(0.5, 0.5, 0),
  HAMMING(0.54, 0.46, 0),
  BLACKMAN(0.42, 0.5, 0.08);

  private final double a0;
  private final double a1;
  private final double a2;

  Window(double a0, double a1, double a2) {
    this.a0 = a0;
    this.a1 = a1;
    this.a2 = a2;
  }

  /** The weight at {@code position}, which runs from 0 to 1 across the window. */
  public double at(double position) {
    return a0 - a1 * Math.cos(2 * Math.PI * position) + a2 * Math.cos(4 * Math.PI * position);
  }
}
