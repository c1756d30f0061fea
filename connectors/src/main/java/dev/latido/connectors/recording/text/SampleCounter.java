package dev.latido.connectors.recording.text;

/** Follows a column that numbers the samples, so that a skipped number shows a lost sample. */
final class SampleCounter {
  private final long modulus;
  private double previous = Double.NaN;
  private double count = -1;

  /** Takes the number at which the column wraps to zero, or 0 if that is not known. */
  SampleCounter(long modulus) {
    this.modulus = modulus;
  }

  /** Returns the samples since the first row. A count that starts again loses none. */
  double next(double value) {
    if (Double.isNaN(value)) {
      return Double.NaN;
    }
    double step = value - previous + (value < previous ? modulus : 0);
    count += step >= 1 ? step : 1;
    previous = value;
    return count;
  }
}
