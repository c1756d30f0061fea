package dev.latido.dsp.oximetry;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Smooths the ratios of single pulses with a Kalman filter of R and its trend. Clean pulses are
 * followed at once, noisy ones are averaged without lagging a steady fall, and the filter's
 * variance says when to withhold the result.
 */
final class RatioTracker implements Stateful {
  /** R may wander by 0.01 in a second, which is a third of a point of saturation. */
  private static final double DRIFT_PER_SECOND = 0.01 * 0.01;

  /** The fastest desaturation, of a point or so a second, builds up over several seconds. */
  private static final double TREND_DRIFT_PER_SECOND = 0.008 * 0.008;

  /** A trend fades over this long, and is carried no further across missing pulses. */
  private static final double TREND_SECONDS = 10;

  /** About the time from one pulse to the next, after which the trend is only a guess. */
  private static final double CARRIED_SECONDS = 1;

  private static final double SCATTER_GAIN = 0.2;

  private double ratio;
  private double trend;
  private double variance;
  private double covariance;
  private double trendVariance;
  private double updatedSeconds;
  private double scatter;
  private double last;
  private double beforeLast;
  private long pulses;

  void add(double seconds, double measured, double measuredVariance) {
    // A second difference has six times the variance of its terms, and is blind to a steady fall.
    double bend = pulses < 2 ? 0 : measured - 2 * last + beforeLast;
    double surprise = bend * bend / 6;
    scatter += SCATTER_GAIN * (surprise - scatter);
    beforeLast = last;
    last = measured;
    double noise = Math.max(measuredVariance, Math.max(scatter, surprise));
    if (pulses++ == 0) {
      ratio = measured;
      variance = noise;
    } else {
      predict(ageAt(seconds));
      correct(measured, noise);
    }
    updatedSeconds = seconds;
  }

  private void predict(double seconds) {
    double kept = Math.exp(-seconds / TREND_SECONDS);
    double carried = TREND_SECONDS * (1 - kept);
    ratio += carried * trend;
    trend *= kept;
    variance += carried * (2 * covariance + carried * trendVariance) + DRIFT_PER_SECOND * seconds;
    covariance = kept * (covariance + carried * trendVariance);
    trendVariance = kept * kept * trendVariance + TREND_DRIFT_PER_SECOND * carried;
  }

  private void correct(double measured, double noise) {
    double total = variance + noise;
    double error = measured - ratio;
    ratio += variance / total * error;
    trend += covariance / total * error;
    trendVariance -= covariance * covariance / total;
    covariance *= noise / total;
    variance *= noise / total;
  }

  /** As of the last pulse. */
  double ratio() {
    return ratio;
  }

  /** Carried on from the last pulse, so that a reading does not lag a steady fall. */
  double ratioAt(double seconds) {
    return ratio + trend * Math.min(ageAt(seconds), CARRIED_SECONDS);
  }

  /** That of the ratio as a guess at a later time. It is infinite before the first pulse. */
  double deviationAt(double seconds) {
    double missed = trend * ageAt(seconds);
    return pulses == 0
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(variance + missed * missed + DRIFT_PER_SECOND * ageAt(seconds));
  }

  double ageAt(double seconds) {
    return seconds - updatedSeconds;
  }

  /** How many pulses the ratio rests on. */
  long pulses() {
    return pulses;
  }

  void forget() {
    pulses = 0;
    trend = 0;
    covariance = 0;
    trendVariance = 0;
    scatter = 0;
  }

  @Override
  public void transfer(StateIo io) {
    ratio = io.f64(ratio);
    trend = io.f64(trend);
    variance = io.f64(variance);
    covariance = io.f64(covariance);
    trendVariance = io.f64(trendVariance);
    updatedSeconds = io.f64(updatedSeconds);
    scatter = io.f64(scatter);
    last = io.f64(last);
    beforeLast = io.f64(beforeLast);
    pulses = io.i64(pulses);
  }
}
