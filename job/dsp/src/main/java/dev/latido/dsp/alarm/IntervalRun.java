package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Events;

/**
 * Consecutive intervals between beats or pulses.
 *
 * @param quality the mean of the beats that end them
 */
record IntervalRun(
    int intervals,
    double startSeconds,
    double endSeconds,
    double shortestSeconds,
    double longestSeconds,
    double quality) {
  static final IntervalRun NONE =
      new IntervalRun(0, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);

  /** The intervals that end at beats {@code from} up to {@code to}; none if one is unknown. */
  static IntervalRun of(Events<?> beats, int from, int to) {
    if (from < 0 || from >= to) {
      return NONE;
    }
    double shortest = Double.POSITIVE_INFINITY;
    double longest = 0;
    double quality = 0;
    for (int beat = from; beat < to; beat++) {
      double interval = beats.interval(beat);
      if (Double.isNaN(interval)) {
        return NONE;
      }
      shortest = interval < shortest ? interval : shortest;
      longest = interval > longest ? interval : longest;
      quality += beats.quality(beat);
    }
    double start = beats.time(from) - beats.interval(from);
    return new IntervalRun(
        to - from, start, beats.time(to - 1), shortest, longest, quality / (to - from));
  }

  /** NaN when there are no intervals. */
  double rateBpm() {
    return 60 * intervals / (endSeconds - startSeconds);
  }

  /** The longest interval over the shortest. */
  double unevenness() {
    return longestSeconds / shortestSeconds;
  }
}
