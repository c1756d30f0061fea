package dev.latido.pipeline.patient;

import dev.latido.pipeline.order.TokenBucket;

/**
 * Keeps a subtask that is behind from spending its time on back-fill, as when many phones come back
 * at once. The usual trickle always passes, so that catching up gives what the live run gave.
 */
final class BackfillLimiter {
  /** Twice the age of a live job's watermark. */
  private static final long BEHIND_MILLIS = 1000;

  /** A standard patient's second weighs 5 KB, so this is about a tenth of a core. */
  private static final int BYTES_A_SECOND = 12_000_000;

  private static final int BURST_BYTES = 24_000_000;

  /** Back-fill that waits asks again every few seconds, and the heartbeat must not flicker. */
  private static final long TOLD_FOR_MILLIS = 5000;

  private final TokenBucket bucket = new TokenBucket(BYTES_A_SECOND, BURST_BYTES);
  private long refusedMillis = Long.MIN_VALUE;

  /** Whether so much must wait, at a time of the wall clock that is {@code lagMillis} ahead. */
  boolean defers(long bytes, long lagMillis, long nowMillis) {
    if (lagMillis <= BEHIND_MILLIS
        || bucket.take((double) Math.min(bytes, BURST_BYTES), nowMillis)) {
      return false;
    }
    refusedMillis = nowMillis;
    return true;
  }

  boolean isDeferring(long nowMillis) {
    return nowMillis < refusedMillis + TOLD_FOR_MILLIS;
  }
}
