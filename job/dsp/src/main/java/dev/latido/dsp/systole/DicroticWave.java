package dev.latido.dsp.systole;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Tells a dicrotic wave from a weak premature pulse. The wave follows every pulse, so its size in
 * this patient is learned. Sizes are shares of the upstroke of the pulse before.
 */
final class DicroticWave implements Stateful {
  /** A steeper rise is a pulse, unless the patient's wave is a tall one. */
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

  /**
   * A band-pass filter can make the wave as steep as its pulse now and then. One whose usual share
   * is over this is known by its timing.
   */
  private static final double TALL_FROM = 0.4;

  /** More in a row than this, with at least this share, are the pulses of a tachycardia. */
  private static final int MOST_STEEP_WAVES = 6;

  private static final double STEEP_SHARE = 0.85;

  private static final double MOST_TALL_SHARE = 1.6;

  /** That timing is known after this many waves in a row, each this near to the one before. */
  private static final int STEADY_WAVES = 2;

  private static final int SAME_DELAY = samples(0.06);

  private double usualShare = MOST_SHARE / MARGIN;
  private double shareInThisBeat;
  private long delay;
  private int steadyWaves;
  private int steepWaves;

  /** Whether a rise, so many samples after a pulse's upstroke, may be that pulse's own wave. */
  boolean explains(double share, long since, boolean pulseIsDue) {
    boolean onTime = Math.abs(since - delay) <= SAME_DELAY;
    boolean tall =
        onTime
            && !pulseIsDue
            && since < USUAL_REACH
            && steadyWaves >= STEADY_WAVES
            && usualShare > TALL_FROM
            && steepWaves < MOST_STEEP_WAVES;
    if (since >= LONGEST_REACH || !(share < (tall ? MOST_TALL_SHARE : MOST_SHARE))) {
      return false;
    }
    if (shareInThisBeat == 0) {
      steadyWaves = onTime ? Math.min(STEADY_WAVES, steadyWaves + 1) : 1;
      delay = since;
    }
    shareInThisBeat = Math.max(shareInThisBeat, share);
    double limit = Math.max(MARGIN * usualShare, since < USUAL_REACH ? SHARE_IN_USUAL_REACH : 0);
    return tall || share < (pulseIsDue ? Math.min(limit, SHARE_IF_DUE) : limit);
  }

  void nextPulse() {
    usualShare += GAIN * (shareInThisBeat - usualShare);
    steepWaves = shareInThisBeat < STEEP_SHARE ? 0 : steepWaves + 1;
    steadyWaves = shareInThisBeat > 0 ? steadyWaves : 0;
    shareInThisBeat = 0;
  }

  @Override
  public void transfer(StateIo io) {
    usualShare = io.f64(usualShare);
    shareInThisBeat = io.f64(shareInThisBeat);
    if (io.version() >= 2) {
      delay = io.i64(delay);
      steadyWaves = io.i32(steadyWaves);
      steepWaves = io.i32(steepWaves);
    }
  }
}
