package dev.latido.dsp.ppg;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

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

  /** An interval is its end, its length and its quality, side by side in one array. */
  private static final int FIELDS = 3;

  private double[] intervals = new double[16 * FIELDS];
  private int used;
  private float previousQuality;

  void add(Pulse pulse) {
    float quality = Math.min(previousQuality, pulse.quality());
    if (pulse.ppSeconds() > 0 && quality >= LEAST_QUALITY) {
      if (used == intervals.length) {
        intervals = Arrays.copyOf(intervals, 2 * used);
      }
      intervals[used++] = pulse.timeSeconds();
      intervals[used++] = (float) pulse.ppSeconds();
      intervals[used++] = quality;
    }
    previousQuality = pulse.quality();
  }

  /** Forgets the intervals that have left the window, and returns the rate of the others. */
  Reading at(double nowSeconds, Reason ifTooFew) {
    double start = nowSeconds - WINDOW_SECONDS;
    while (used > 0 && intervals[0] - intervals[1] < start) {
      used -= FIELDS;
      System.arraycopy(intervals, FIELDS, intervals, 0, used);
    }
    double covered = 0;
    double quality = 0;
    for (int i = 0; i < used; i += FIELDS) {
      covered += intervals[i + 1];
      quality += intervals[i + 2];
    }
    int count = used / FIELDS;
    if (covered < LEAST_COVERED_SECONDS || nowSeconds - intervals[used - FIELDS] > STALE_SECONDS) {
      return Reading.withheld(ifTooFew);
    }
    // Up to one interval is cut off at each end of the window.
    double coverage = Math.min(1, covered * (count + 2) / count / WINDOW_SECONDS);
    return Reading.of(60 * count / covered, coverage * quality / count);
  }

  @Override
  public void transfer(StateIo io) {
    used = io.i32(used);
    if (used > intervals.length) {
      intervals = new double[used];
    }
    for (int i = 0; i < used; i++) {
      intervals[i] = io.f64(intervals[i]);
    }
    previousQuality = io.f32(previousQuality);
  }
}
