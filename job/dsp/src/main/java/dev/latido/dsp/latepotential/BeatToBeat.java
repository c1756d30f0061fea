package dev.latido.dsp.latepotential;

import dev.latido.dsp.signal.Series;

/**
 * A potential that moves from beat to beat cancels in the average, but adds to the variance between
 * the beats. This is that excess at the end of the QRS, over the variance of the noise.
 */
record BeatToBeat(double microvolts, boolean positive) {
  private static final int SPAN_MS = 40;

  /** The span starts no later than this after the averaged QRS ends. */
  private static final int LATEST_MS = 20;

  /** Breathing varies a steady wave by up to this share of itself, which is not an excess. */
  private static final double STEADY_SHARE = 0.4;

  private static final double POSITIVE_MICROVOLTS = 6;

  /** An excess under this share of the noise's variance may be a swell in that noise. */
  private static final double POSITIVE_NOISE_SHARE = 0.25;

  static BeatToBeat of(double[] variance, FilteredQrs qrs) {
    double noise = Series.mean(variance, qrs.noiseFrom(), qrs.noiseFrom() + FilteredQrs.NOISE_MS);
    int latest = Math.min(qrs.offset() + LATEST_MS, variance.length - SPAN_MS);
    double excess = 0;
    for (int from = qrs.lowFrom(); from <= latest; from++) {
      double steady = STEADY_SHARE * Series.rms(qrs.magnitude(), from, from + SPAN_MS);
      double varying = Series.mean(variance, from, from + SPAN_MS);
      excess = Math.max(excess, varying - noise - steady * steady);
    }
    double microvolts = Math.sqrt(excess);
    return new BeatToBeat(
        microvolts, microvolts > POSITIVE_MICROVOLTS && excess > POSITIVE_NOISE_SHARE * noise);
  }
}
