package dev.latido.dsp.systole;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Tells a dicrotic wave from a weak premature pulse. The wave follows every pulse, so its size in
 * this patient is learned. Sizes are shares of the upstroke of the pulse before.
 */
final class DicroticWave implements Stateful {
  /** A steeper rise is always a pulse. */
  static final double MOST_SHARE = 0.72;

  /** Most dicrotic waves rise this soon after their pulse, where they are up to half as steep. */
  private static final int USUAL_REACH = samples(0.42);

  private static final double SHARE_IN_USUAL_REACH = 0.5;
  private static final int LONGEST_REACH = samples(0.6);

  /** In a fast rhythm the next pulse is due within that reach, and may be weaker. */
  private static final double SHARE_IF_DUE = 0.4;

  /** A pulse must exceed the patient's usual wave by this factor. */
  private static final double MARGIN = 1.5;

  private static final double GAIN = 0.15;

  private double usualShare = MOST_SHARE / MARGIN;
  private double shareInThisBeat;

  /** Whether a rise, so many samples after a pulse's upstroke, may be that pulse's own wave. */
  boolean explains(double share, long since, boolean pulseIsDue) {
    if (since >= LONGEST_REACH || !(share < MOST_SHARE)) {
      return false;
    }
    shareInThisBeat = Math.max(shareInThisBeat, share);
    double limit = Math.max(MARGIN * usualShare, since < USUAL_REACH ? SHARE_IN_USUAL_REACH : 0);
    return share < (pulseIsDue ? Math.min(limit, SHARE_IF_DUE) : limit);
  }

  void nextPulse() {
    usualShare += GAIN * (shareInThisBeat - usualShare);
    shareInThisBeat = 0;
  }

  @Override
  public void transfer(StateIo io) {
    usualShare = io.f64(usualShare);
    shareInThisBeat = io.f64(shareInThisBeat);
  }
}
