package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;

/** The latest beats or pulses, in the terms that the two have in common. */
public abstract sealed class Events<T extends Result> extends Recent<T> permits Beats, Pulses {
  private static final double KEEP_SECONDS = 16;

  static final int INTERVAL = 0;
  static final int QUALITY = 1;

  Events(int columns) {
    super(KEEP_SECONDS, columns);
  }

  /** Seconds since the one before; NaN for the first, and across missing or dead signal. */
  public final double interval(int index) {
    return column(index, INTERVAL);
  }

  public final float quality(int index) {
    return (float) column(index, QUALITY);
  }
}
