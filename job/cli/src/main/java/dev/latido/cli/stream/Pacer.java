package dev.latido.cli.stream;

import dev.latido.cli.Stop;
import dev.latido.cli.UsageException;
import java.time.Duration;
import java.time.Instant;

/** Holds signal back until its time has come, at a multiple of real time; 0 is without waiting. */
final class Pacer {
  private final double speed;
  private final Instant start;
  private final long zeroNanos;

  /** A run that is faster than real time is dated back, so that its signal ends in the present. */
  Pacer(double speed, double durationSeconds) {
    this.speed = speed;
    double gainedSeconds = speed == 0 ? durationSeconds : durationSeconds * (1 - 1 / speed);
    long nowMillis = System.currentTimeMillis();
    long startMillis = nowMillis - (gainedSeconds > 0 ? Math.round(1e3 * gainedSeconds) : 0);
    // On an even second, vitals fall at the same places in a recording as they do in analyze.
    start = Instant.ofEpochMilli(startMillis - Math.floorMod(startMillis, 2000));
    long roundedAway = speed == 1 ? nowMillis - start.toEpochMilli() : 0;
    zeroNanos = System.nanoTime() - roundedAway * 1_000_000;
  }

  static void check(double speed) {
    if (!(speed >= 0) || Double.isInfinite(speed)) {
      throw new UsageException("--speed must be above 0, or 0 for as fast as possible");
    }
  }

  /** The device time of the signal's first sample. */
  Instant start() {
    return start;
  }

  /** Waits until {@code seconds} of signal are due. Returns false if the command is to stop. */
  boolean await(double seconds) {
    long dueNanos = speed == 0 ? 0 : Math.round(1e9 * seconds / speed);
    return !Stop.await(Duration.ofNanos(dueNanos - (System.nanoTime() - zeroNanos)));
  }
}
