package dev.latido.dsp.ecg;

/** Catmull-Rom interpolation. */
final class Cubic {
  private Cubic() {}

  /** The weight of one of four points, {@code fraction} of the way from the second to the third. */
  static double weight(int point, double fraction) {
    double distance = Math.abs(point - 1 - fraction);
    return distance < 1
        ? 1 + distance * distance * (1.5 * distance - 2.5)
        : -0.5 * (distance - 1) * (2 - distance) * (2 - distance);
  }
}
