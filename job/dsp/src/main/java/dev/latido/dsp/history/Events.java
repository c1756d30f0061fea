package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;
import org.apiguardian.api.API;

/** The latest beats or pulses, in the terms that the two have in common. */
@API(status = API.Status.STABLE)
public abstract sealed class Events<T extends Result> extends Recent<T> permits Beats, Pulses {
  private static final double KEEP_SECONDS = 16;

  private static final int INTERVAL = 0;

  /** What the rounding of an interval leaves, since pairs publish it to the microsecond. */
  private static final int INTERVAL_REST = 1;

  private static final int QUALITY = 2;

  /** The first column of a subclass. */
  static final int OWN = 3;

  Events(int columns) {
    super(KEEP_SECONDS, columns);
  }

  static void keepShared(double intervalSeconds, float quality, float[] row, int at) {
    row[at + INTERVAL] = (float) intervalSeconds;
    row[at + INTERVAL_REST] = (float) (intervalSeconds - (float) intervalSeconds);
    row[at + QUALITY] = quality;
  }

  /** Seconds since the one before; NaN for the first, and across missing or dead signal. */
  public final double interval(int index) {
    return (double) column(index, INTERVAL) + column(index, INTERVAL_REST);
  }

  public final float quality(int index) {
    return column(index, QUALITY);
  }
}
