package dev.latido.dsp.published;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The last 6.7 s of a feature, the window of the filter-bank study. */
final class FeatureWindow implements Stateful {
  static final double SECONDS = 6.7;

  private final float[] values;
  private long count;

  FeatureWindow(double rateHz) {
    values = new float[(int) Math.round(SECONDS * rateHz)];
  }

  void add(double value) {
    values[(int) (count++ % values.length)] = (float) value;
  }

  /** The index of the oldest value held. */
  long start() {
    return Math.max(0, count - values.length);
  }

  /** The index of the next value. */
  long end() {
    return count;
  }

  double at(long index) {
    return values[(int) (index % values.length)];
  }

  /**
   * The median of the maxima of the window's thirds, so that one artefact does not blind the
   * detector. A third is long enough that two of them hold a beat at 25 bpm.
   */
  double usualMaximum() {
    if (count < values.length) {
      return maximum(0, count);
    }
    long third = values.length / 3;
    double a = maximum(start(), count - 2 * third);
    double b = maximum(count - 2 * third, count - third);
    double c = maximum(count - third, count);
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  private double maximum(long from, long to) {
    double maximum = 0;
    for (long i = from; i < to; i++) {
      maximum = Math.max(maximum, at(i));
    }
    return maximum;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(values);
    count = io.i64(count);
  }
}
