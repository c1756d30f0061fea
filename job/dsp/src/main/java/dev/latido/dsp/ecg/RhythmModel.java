package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * What the next R-R interval is likely to be: near one of the last eight, or now and then anything.
 * That one rule covers a steady rhythm, bigeminy and fibrillation.
 */
final class RhythmModel implements Stateful {
  /** A little more than the interval at 25 a minute. */
  static final double LONGEST_SECONDS = 2.6;

  private static final int INTERVALS = 8;

  /** The density, a second, of an interval that is like none of the last. */
  private static final double SURPRISE = 0.05;

  /** The same while the rhythm is not known. */
  private static final double UNKNOWN_DENSITY = 0.4;

  /** How far an interval may differ from an earlier one, as a share, and still repeat it. */
  private static final double SPREAD = 0.08;

  /** Surprises that come sooner than this get rarer with the fourth power of the interval. */
  private static final double EARLY_SECONDS = 0.45;

  /** The last intervals as rates in hertz; 0 where there has been none yet. */
  private final float[] rates = new float[INTERVALS];

  void note(double intervalSeconds) {
    System.arraycopy(rates, 1, rates, 0, INTERVALS - 1);
    rates[INTERVALS - 1] = (float) (1 / intervalSeconds);
  }

  /** After a pause, the rhythm before it says nothing of the one that follows. */
  void forget() {
    Arrays.fill(rates, 0);
  }

  /** The longest of the last intervals; infinite until there have been enough. */
  double longestSeconds() {
    float slowest = Float.MAX_VALUE;
    for (float rate : rates) {
      slowest = rate < slowest ? rate : slowest;
    }
    return 1.0 / slowest;
  }

  /** The log density of an interval of this length. */
  double logDensity(double seconds) {
    double repeats = 0;
    double surprise = SURPRISE;
    for (float rate : rates) {
      double off = (seconds * rate - 1) * (1 / SPREAD);
      double bell = 1 / (1 + off * off);
      repeats += rate * bell * bell;
      surprise += rate == 0 ? UNKNOWN_DENSITY / INTERVALS : 0;
    }
    double early =
        seconds < EARLY_SECONDS ? seconds * seconds / (EARLY_SECONDS * EARLY_SECONDS) : 1;
    return Math.log(surprise * early * early + repeats * (2 / (Math.PI * SPREAD * INTERVALS)));
  }

  /** The log probability that an interval lasts longer than this. */
  double logSurvival(double seconds) {
    double open = 0;
    for (float rate : rates) {
      open += 1 - SoftThreshold.of(seconds * rate, 1 - SPREAD, 1 + 2 * SPREAD);
    }
    return Math.log(SURPRISE + open / INTERVALS);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(rates);
  }
}
