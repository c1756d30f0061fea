package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * What the next R-R interval is likely to be: near one of the last eight, or now and then anything.
 * That one rule covers a steady rhythm, bigeminy and fibrillation.
 */
final class RhythmModel implements Stateful {
  private static final int INTERVALS = 8;

  private static final double SURPRISE = 0.05;
  private static final double SPREAD = 0.08;
  private static final double EARLY_SECONDS = 0.45;
  private static final double EARLY_POWER = 4;
  private static final double RHYTHM = 1;

  /** The last intervals as rates in hertz; 0 until there has been one. */
  private final float[] rates = new float[INTERVALS];

  void note(double intervalSeconds) {
    System.arraycopy(rates, 1, rates, 0, INTERVALS - 1);
    rates[INTERVALS - 1] = (float) (1 / intervalSeconds);
  }

  /** The log density of an interval of this length. */
  double logDensity(double seconds) {
    double density = 0;
    for (float rate : rates) {
      double off = (seconds * rate - 1) / SPREAD;
      double bell = 1 / (1 + off * off);
      density += rate * bell * bell;
    }
    double early = Math.pow(Math.min(1, seconds / EARLY_SECONDS), EARLY_POWER);
    return RHYTHM * Math.log(SURPRISE * early + density * 2 / (Math.PI * SPREAD * INTERVALS));
  }

  /** The log probability that an interval lasts longer than this. */
  double logSurvival(double seconds) {
    double open = 0;
    for (float rate : rates) {
      open += rate == 0 ? 0 : 1 - Ramp.of(seconds * rate, 1 - SPREAD, 1 + 2 * SPREAD);
    }
    return RHYTHM * Math.log(SURPRISE + open / INTERVALS);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(rates);
  }
}
