package dev.latido.dsp.pairing;

import dev.latido.dsp.signal.Result;

/**
 * A beat and the pulse that it caused. The intervals run from the pair before, and are NaN unless
 * that pair holds the beat before.
 */
public record Pair(double beatSeconds, double pulseSeconds, double rrSeconds, double ppSeconds)
    implements Result {
  /** A longer delay is not the body's or a monitor's, but the offset of two clocks. */
  public static final double LONGEST_ARRIVAL_SECONDS = 2.5;

  @Override
  public double timeSeconds() {
    return beatSeconds;
  }

  public double errorPercent() {
    return 100 * Math.abs(ppSeconds - rrSeconds) / rrSeconds;
  }
}
