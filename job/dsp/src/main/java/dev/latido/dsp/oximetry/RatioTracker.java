package dev.latido.dsp.oximetry;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Smooths the ratios of single pulses with a Kalman filter. Clean pulses are followed at once,
 * noisy ones are averaged for longer, and the filter's variance says when to withhold the result.
 */
final class RatioTracker implements Stateful {
  /** R may wander by 0.02 in a second, which is 0.7 points of saturation. */
  private static final double DRIFT_VARIANCE_PER_SECOND = 0.02 * 0.02;

  private static final double SCATTER_GAIN = 0.2;

  private double ratio;
  private double variance = Double.POSITIVE_INFINITY;
  private double updatedSeconds;
  private double scatter;
  private long pulses;
  private double last = Double.NaN;
  private double beforeLast = Double.NaN;

  void add(double seconds, double measured, double measuredVariance) {
    // A second difference has six times the variance of its terms, and is blind to a steady fall.
    double bend = measured - 2 * last + beforeLast;
    double surprise = Double.isNaN(bend) ? 0 : bend * bend / 6;
    scatter += SCATTER_GAIN * (surprise - scatter);
    beforeLast = last;
    last = measured;
    double noise = Math.max(measuredVariance, Math.max(scatter, surprise));
    double gain = 1 / (1 + noise / varianceAt(seconds));
    ratio += gain * (measured - ratio);
    variance = gain * noise;
    updatedSeconds = seconds;
    pulses++;
  }

  double ratio() {
    return ratio;
  }

  /** Infinite before the first pulse. */
  double deviationAt(double seconds) {
    return Math.sqrt(varianceAt(seconds));
  }

  double ageAt(double seconds) {
    return seconds - updatedSeconds;
  }

  /** How many pulses the ratio rests on. */
  long pulses() {
    return pulses;
  }

  void forget() {
    variance = Double.POSITIVE_INFINITY;
    scatter = 0;
    pulses = 0;
    last = Double.NaN;
  }

  private double varianceAt(double seconds) {
    return variance + DRIFT_VARIANCE_PER_SECOND * ageAt(seconds);
  }

  @Override
  public void transfer(StateIo io) {
    ratio = io.f64(ratio);
    variance = io.f64(variance);
    updatedSeconds = io.f64(updatedSeconds);
    scatter = io.f64(scatter);
    pulses = io.i64(pulses);
    last = io.f64(last);
    beforeLast = io.f64(beforeLast);
  }
}
