package dev.latido.dsp.ecg;

/** Catmull-Rom interpolation. */
final class Cubic {
  private Cubic() {}

  /** The value {@code fraction} of the way from {@code b} to {@code c}. */
  static double between(double a, double b, double c, double d, double fraction) {
    double cubic = 1.5 * (b - c) + 0.5 * (d - a);
    double square = a - 2.5 * b + 2 * c - 0.5 * d;
    return b + fraction * 0.5 * (c - a) + fraction * fraction * (square + fraction * cubic);
  }
}
