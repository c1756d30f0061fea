package dev.latido.connectors.recording.source;

import java.util.List;

/**
 * Evenly spaced samples, as the file stores them.
 *
 * @param raw by channel, with NaN for a missing sample
 */
public record Block(
    double startSeconds, double rateHz, double[][] raw, List<Calibration> calibrations) {
  private static final double SAME_INSTANT_SECONDS = 1e-6;

  public int length() {
    return raw[0].length;
  }

  public double secondsAt(int index) {
    return startSeconds + index / rateHz;
  }

  /** Whether this block follows the other with no gap and no change of calibration. */
  public boolean continues(Block earlier) {
    return Math.abs(startSeconds - earlier.secondsAt(earlier.length())) < SAME_INSTANT_SECONDS
        && calibrations.equals(earlier.calibrations);
  }
}
