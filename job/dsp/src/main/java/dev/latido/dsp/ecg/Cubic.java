package dev.latido.dsp.ecg;

/** Catmull-Rom interpolation. */
final class Cubic {
  private Cubic() {}

  /** The value {@code fraction} of the way from {@code b} to {@code c}. */
  static double between(double a, double b, double c, double d, double fraction) {
    double cubic = 3 * (b - c) + d - a;
    double square = 2 * a - 5 * b + 4 * c - d;
    return b + 0.5 * fraction * (c - a + fraction * (square + fraction * cubic));
  }
}
