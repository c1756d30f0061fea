package dev.latido.dsp.ecg;

/** A soft threshold. */
final class SoftThreshold {
  private SoftThreshold() {}

  /** 0 up to {@code from}, 1 from {@code to}, and a straight line between. */
  static double of(double value, double from, double to) {
    return value > from ? (value < to ? (value - from) / (to - from) : 1) : 0;
  }
}
