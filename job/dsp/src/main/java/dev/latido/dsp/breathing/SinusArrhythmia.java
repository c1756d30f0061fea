package dev.latido.dsp.breathing;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** One source's intervals: their sinus arrhythmia, and the mean rate at which they sample. */
final class SinusArrhythmia implements Stateful {
  /** Breathing moves an interval by less than this share; an ectopic or missed beat by more. */
  private static final double MOST_DEPARTURE = 0.25;

  private static final double LEAST_DEPTH_SECONDS = 0.001;

  /** The mean interval is over about this many beats. */
  private static final int MEAN_OF = 16;

  private final Modulation intervals = new Modulation();
  private double meanSeconds;
  private int count;

  /** Takes a beat, with NaN for an unknown interval. */
  void add(double seconds, double intervalSeconds) {
    if (intervalSeconds > 0) {
      count = Math.min(count + 1, MEAN_OF);
      meanSeconds += (intervalSeconds - meanSeconds) / count;
      if (Math.abs(intervalSeconds - meanSeconds) < MOST_DEPARTURE * meanSeconds) {
        intervals.add(seconds, intervalSeconds, LEAST_DEPTH_SECONDS);
      }
    }
  }

  Modulation intervals() {
    return intervals;
  }

  double rateBpm() {
    return 60 / meanSeconds;
  }

  @Override
  public void transfer(StateIo io) {
    intervals.transfer(io);
    meanSeconds = io.f64(meanSeconds);
    count = io.i32(count);
  }
}
