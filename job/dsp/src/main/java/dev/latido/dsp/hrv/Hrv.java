package dev.latido.dsp.hrv;

import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.Result;

/**
 * Heart rate variability over the five minutes up to {@link #timeSeconds}. Every measure is NaN
 * when there is a reason to withhold them.
 *
 * @param coverage the share of the window that normal-to-normal intervals cover, from 0 to 1
 * @param intervals how many of those there are
 * @param vlfMs2 the power from 0.003 to 0.04 Hz
 * @param lfMs2 the power from 0.04 to 0.15 Hz
 * @param hfMs2 the power from 0.15 to 0.4 Hz
 */
public record Hrv(
    double timeSeconds,
    Source source,
    double coverage,
    int intervals,
    Reason reason,
    double meanNnMs,
    double sdnnMs,
    double rmssdMs,
    double pnn50Percent,
    double vlfMs2,
    double lfMs2,
    double hfMs2,
    double lfHfRatio)
    implements Result {

  /** Where the intervals come from. The names are published. */
  public enum Source {
    ECG,
    PPG
  }

  static Hrv withheld(double seconds, Source source, double coverage, int count, Reason reason) {
    double none = Double.NaN;
    return new Hrv(
        seconds, source, coverage, count, reason, none, none, none, none, none, none, none, none);
  }
}
