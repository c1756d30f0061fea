package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Maps a stream's sample count to device time, by a straight line through its chunks' stamps. The
 * line is a least-squares fit that forgets, so jitter averages out and drift is followed. While
 * every stamp agrees with the stated rate the line is the stated one, whatever the chunk size.
 */
final class SampleClock implements Stateful {
  /** Both a stamp and the stream's first stamp are rounded to a microsecond. */
  static final double ROUNDING_MICROS = 2;

  private static final double MEMORY_SECONDS = 120;
  private static final double LARGEST_DRIFT = 0.025;

  /** Holds the slope near zero until the stamps span about a second. */
  private static final double SLOPE_PRIOR_SECONDS_SQUARED = 0.05;

  /** The same for stamps that are a tenth of a second off, which need about ten seconds. */
  private static final double LOOSE_PRIOR_SECONDS_SQUARED = 200;

  private boolean loose;
  private long firstMicros;
  private double statedPeriodSeconds;
  private boolean exact;

  // Weighted moments of x, a stamp's time by the stated rate, and y, how much later it is.
  private double lastX;
  private double weight;
  private double meanX;
  private double meanY;
  private double spreadXx;
  private double spreadXy;

  void start(long firstMicros, double rateHz) {
    this.firstMicros = firstMicros;
    statedPeriodSeconds = 1 / rateHz;
    exact = true;
    weight = 1;
    lastX = meanX = meanY = spreadXx = spreadXy = 0;
  }

  /** Takes in that the device stamped sample {@code index} with {@code micros}. */
  void observe(long index, long micros) {
    double x = index * statedPeriodSeconds;
    double y = (micros - firstMicros) / 1e6 - x;
    exact &= Math.abs(y) * 1e6 <= ROUNDING_MICROS;
    if (exact) {
      y = 0;
    }
    double kept = MEMORY_SECONDS / (MEMORY_SECONDS + x - lastX);
    double dx = x - meanX;
    lastX = x;
    weight = kept * weight + 1;
    meanX += dx / weight;
    meanY += (y - meanY) / weight;
    spreadXx = kept * spreadXx + dx * (x - meanX);
    spreadXy = kept * spreadXy + dx * (y - meanY);
  }

  /** Whether the stamps are {@link ReceiptStamps}. */
  boolean isLoose() {
    return loose;
  }

  void setLoose(boolean isLoose) {
    loose = isLoose;
  }

  boolean isExact() {
    return exact;
  }

  long firstMicros() {
    return firstMicros;
  }

  double periodSeconds() {
    return statedPeriodSeconds * (1 + drift());
  }

  /** How much later than its stamp the line puts the first sample. */
  double interceptSeconds() {
    return meanY - drift() * meanX;
  }

  long microsAt(long index) {
    return firstMicros + Math.round(1e6 * (interceptSeconds() + index * periodSeconds()));
  }

  private double drift() {
    double slope =
        spreadXy / (spreadXx + (loose ? LOOSE_PRIOR_SECONDS_SQUARED : SLOPE_PRIOR_SECONDS_SQUARED));
    return Math.max(-LARGEST_DRIFT, Math.min(LARGEST_DRIFT, slope));
  }

  @Override
  public void transfer(StateIo io) {
    firstMicros = io.i64(firstMicros);
    statedPeriodSeconds = io.f64(statedPeriodSeconds);
    exact = io.bool(exact);
    lastX = io.f64(lastX);
    weight = io.f64(weight);
    meanX = io.f64(meanX);
    meanY = io.f64(meanY);
    spreadXx = io.f64(spreadXx);
    spreadXy = io.f64(spreadXy);
    loose = io.version() > 1 && io.bool(loose);
  }
}
