package dev.latido.dsp.ppg;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The pulse rate as the mean of the intervals in the last 8 s. No interval is dropped for its
 * length, so a sudden or irregular rhythm shows as it is.
 */
final class IntervalRate implements Stateful {
  private static final double WINDOW_SECONDS = 8;
  private static final double LEAST_COVERED_SECONDS = 3;

  /** After this long without a pulse, the rate before no longer describes the patient. */
  private static final double STALE_SECONDS = 4;

  /** An interval counts if the pulses at both its ends are this good. */
  private static final double LEAST_QUALITY = 0.3;

  private record Interval(double endSeconds, float seconds, float quality) {
    Interval transfer(StateIo io) {
      return new Interval(io.f64(endSeconds), io.f32(seconds), io.f32(quality));
    }
  }

  private final Deque<Interval> intervals = new ArrayDeque<>();
  private float previousQuality;

  void add(Pulse pulse) {
    float quality = Math.min(previousQuality, pulse.quality());
    if (pulse.ppSeconds() > 0 && quality >= LEAST_QUALITY) {
      intervals.add(new Interval(pulse.timeSeconds(), (float) pulse.ppSeconds(), quality));
    }
    previousQuality = pulse.quality();
  }

  /** Forgets the intervals that have left the window, and returns the rate of the others. */
  Reading at(double nowSeconds, Reason ifTooFew) {
    double start = nowSeconds - WINDOW_SECONDS;
    while (!intervals.isEmpty()
        && intervals.getFirst().endSeconds - intervals.getFirst().seconds < start) {
      intervals.removeFirst();
    }
    double covered = 0;
    double quality = 0;
    for (Interval interval : intervals) {
      covered += interval.seconds;
      quality += interval.quality;
    }
    int count = intervals.size();
    if (covered < LEAST_COVERED_SECONDS
        || nowSeconds - intervals.getLast().endSeconds > STALE_SECONDS) {
      return Reading.withheld(ifTooFew);
    }
    // Up to one interval is cut off at each end of the window.
    double coverage = Math.min(1, covered * (count + 2) / count / WINDOW_SECONDS);
    return Reading.of(60 * count / covered, coverage * quality / count);
  }

  @Override
  public void transfer(StateIo io) {
    io.items(intervals, new Interval(0, 0, 0), Interval::transfer);
    previousQuality = io.f32(previousQuality);
  }
}
