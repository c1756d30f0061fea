package dev.latido.pipeline.engine;

import static dev.latido.pipeline.engine.PatientMonitor.NEVER;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Follows whether a patient's chunks keep being rejected, or keep having useless stamps. */
final class InputFaults implements Stateful {
  private static final int LEAST_REJECTIONS = 5;

  /** The rejections must be spread over this time, so that one bad upload raises nothing. */
  private static final long SPREAD_MILLIS = 10_000;

  /** Longer than the longest chunk, so that a device which is always rejected is never let off. */
  private static final long REJECTED_FOR_MILLIS = 90_000;

  private static final long BAD_STAMPS_FOR_MILLIS = 30_000;

  private final long waitMillis;
  private int rejections;
  private long firstRejectedMillis = NEVER;
  private long lastRejectedMillis = Long.MIN_VALUE;
  private long badStampsMillis = Long.MIN_VALUE;
  private long reviewMillis = NEVER;

  InputFaults(long waitMillis) {
    this.waitMillis = waitMillis;
  }

  void rejected(long nowMillis) {
    rejections = Math.min(rejections + 1, Integer.MAX_VALUE - 1);
    firstRejectedMillis = Math.min(firstRejectedMillis, nowMillis);
    lastRejectedMillis = Math.max(lastRejectedMillis, nowMillis);
    reviewMillis = Math.min(reviewMillis, nowMillis + waitMillis);
  }

  void badStamps(long nowMillis) {
    badStampsMillis = Math.max(badStampsMillis, nowMillis);
    reviewMillis = Math.min(reviewMillis, nowMillis + waitMillis);
  }

  long deadlineMillis() {
    return reviewMillis;
  }

  /** Lets go of the faults that are over. */
  void review(long nowMillis) {
    if (nowMillis >= lastRejectedMillis + REJECTED_FOR_MILLIS) {
      rejections = 0;
      firstRejectedMillis = NEVER;
    }
    if (nowMillis >= badStampsMillis + BAD_STAMPS_FOR_MILLIS) {
      badStampsMillis = Long.MIN_VALUE;
    }
    long ends =
        Math.min(
            rejections > 0 ? lastRejectedMillis + REJECTED_FOR_MILLIS : NEVER,
            hasBadStamps() ? badStampsMillis + BAD_STAMPS_FOR_MILLIS : NEVER);
    reviewMillis = Math.max(ends, nowMillis + waitMillis);
  }

  boolean keepsBeingRejected() {
    return rejections >= LEAST_REJECTIONS
        && lastRejectedMillis - firstRejectedMillis >= SPREAD_MILLIS;
  }

  int rejections() {
    return rejections;
  }

  boolean hasBadStamps() {
    return badStampsMillis != Long.MIN_VALUE;
  }

  @Override
  public void transfer(StateIo io) {
    rejections = io.i32(rejections);
    firstRejectedMillis = io.i64(firstRejectedMillis);
    lastRejectedMillis = io.i64(lastRejectedMillis);
    badStampsMillis = io.i64(badStampsMillis);
    reviewMillis = io.i64(reviewMillis);
  }
}
