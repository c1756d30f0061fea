package dev.latido.schema;

import java.time.Instant;

/** Converts between instants and the microseconds since 1970 that the schemas carry. */
public final class Micros {
  private Micros() {}

  public static long of(Instant time) {
    return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
  }

  /** The time some seconds after an epoch. */
  public static long after(long epochMicros, double seconds) {
    return epochMicros + Math.round(seconds * 1e6);
  }

  public static Instant toInstant(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
  }
}
