package dev.latido.activity;

import dev.latido.dsp.signal.Result;
import org.jspecify.annotations.Nullable;

/**
 * A record of the topic {@code activity}: a minute of one stream, or its last part. The names are
 * published. Seconds without samples are at no level, so the four may add up to less than the
 * window.
 *
 * @param timeSeconds the window's end
 * @param reason why the steps are null and the four levels NaN; null if they are not
 */
record Activity(
    double timeSeconds,
    double windowS,
    @Nullable Integer steps,
    double restS,
    double lightS,
    double walkingS,
    double runningS,
    @Nullable Reason reason)
    implements Result {

  /** Why a window has no reading. */
  enum Reason {
    NO_SAMPLES,
    TOO_FEW_AXES,
    RATE_TOO_LOW,
    NO_GRAVITY
  }

  static Activity unread(double timeSeconds, double windowSeconds, Reason reason) {
    return new Activity(
        timeSeconds, windowSeconds, null, Double.NaN, Double.NaN, Double.NaN, Double.NaN, reason);
  }
}
