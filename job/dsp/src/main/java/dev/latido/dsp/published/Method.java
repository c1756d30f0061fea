package dev.latido.dsp.published;

import dev.latido.dsp.state.Stateful;

/** A published way to tell events from the rest of a band-passed signal. */
sealed interface Method extends Stateful
    permits HistogramMethod, DerivativeMethod, WaveletMethod, LevelMethod {
  /** Takes the next band-passed sample, and gives the value that is held against the threshold. */
  double feature(double sample);

  /** By how many samples the feature lags. */
  double delay();

  /** The threshold for recent features, among which an event's usual height is {@code maximum}. */
  double threshold(FeatureWindow window, double maximum);
}
