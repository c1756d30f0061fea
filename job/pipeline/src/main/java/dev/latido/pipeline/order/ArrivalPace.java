package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Compares a stream's device time with its arrival time: live, uploaded late, or wrongly set. */
final class ArrivalPace implements Stateful {
  /** No signal comes from the future, so a clock this far ahead is wrong. */
  private static final long AHEAD_MICROS = 120_000_000L;

  /** A stream that keeps pace yet stays this far behind has a wrong clock, not a backlog. */
  private static final long BEHIND_MICROS = 300_000_000L;

  /** No device stores this much: 30 days. */
  private static final long NO_BACKLOG_MICROS = 30 * 86_400_000_000L;

  private static final double MEMORY_SECONDS = 30;

  /** A backlog comes faster than it was recorded: in less than this share of its length. */
  private static final double LIVE_SHARE = 0.7;

  private double signalSeconds;
  private double arrivalSeconds;
  private long lastArrivalMillis;

  void start(long arrivalMillis) {
    signalSeconds = 0;
    arrivalSeconds = 0;
    lastArrivalMillis = arrivalMillis;
  }

  /** Takes in a chunk that follows the stream's first. */
  void observe(ReceivedChunk chunk) {
    double seconds = chunk.durationMicros() / 1e6;
    double kept = MEMORY_SECONDS / (MEMORY_SECONDS + seconds);
    long arrivalMillis = Math.max(lastArrivalMillis, chunk.arrivalMillis());
    signalSeconds = kept * signalSeconds + seconds;
    arrivalSeconds = kept * arrivalSeconds + (arrivalMillis - lastArrivalMillis) / 1e3;
    lastArrivalMillis = arrivalMillis;
  }

  boolean isLive() {
    return arrivalSeconds >= LIVE_SHARE * signalSeconds - 1;
  }

  boolean isSteadilyLive() {
    return isLive() && signalSeconds > MEMORY_SECONDS / 2;
  }

  long lastArrivalMillis() {
    return lastArrivalMillis;
  }

  /** How far the device's clock is ahead of arrival time, at a chunk's end. */
  static long aheadMicros(ReceivedChunk chunk) {
    return chunk.endMicros() - chunk.arrivalMillis() * 1000;
  }

  static boolean isFromTheFuture(ReceivedChunk chunk) {
    return aheadMicros(chunk) > AHEAD_MICROS;
  }

  /** Returns ON_TIME, DELAYED or WRONG_CLOCK. */
  Notice.Kind judge(ReceivedChunk chunk, Notice.Kind before, long delayedAfterMicros) {
    long ahead = aheadMicros(chunk);
    // Halved limits keep a clock that sits on one from raising an alert again and again.
    int divisor = before == Notice.Kind.WRONG_CLOCK ? 2 : 1;
    boolean keepsPace = divisor == 2 ? isLive() : isSteadilyLive();
    if (ahead > AHEAD_MICROS / divisor
        || -ahead > (keepsPace ? BEHIND_MICROS / divisor : NO_BACKLOG_MICROS)) {
      return Notice.Kind.WRONG_CLOCK;
    }
    return -ahead > delayedAfterMicros ? Notice.Kind.DELAYED : Notice.Kind.ON_TIME;
  }

  @Override
  public void transfer(StateIo io) {
    signalSeconds = io.f64(signalSeconds);
    arrivalSeconds = io.f64(arrivalSeconds);
    lastArrivalMillis = io.i64(lastArrivalMillis);
  }
}
