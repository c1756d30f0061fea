package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Decides whether the tracked line is a pulse, or what the canceller left of the motion. A track
 * must earn belief with a clear line whose second harmonic is its own. It keeps that belief on
 * less, so a pulse that was seen by itself may cross the cadence.
 */
final class TrackCredibility implements Stateful {
  /**
   * Support is the logarithm of the line's strength, plus these shares of the logarithms of its
   * harmonic's power and of the motion's line there. They were fitted to wrists in exercise.
   */
  private static final double HARMONIC_WEIGHT = 0.4;

  private static final double MOTION_WEIGHT = -0.55;

  /** No ratio counts for more than this. */
  private static final double MOST_RATIO = 30;

  /** Each step adds its support beyond this to the track's credit, or takes off what it lacks. */
  private static final double EVEN_SUPPORT = 1.5;

  /** However clear it is, an overtone of the motion earns nothing, and slowly loses what it has. */
  private static final double OVERTONE_SUPPORT = EVEN_SUPPORT - 0.3;

  /** A track that is only motion uses this up in about a minute. */
  private static final double MOST_CREDIT = 30;

  /** Three steps of a clear line pay this off. */
  private static final double MOST_DEBT = 6;

  /** A track that moves further in one step is on another line, and keeps only a share. */
  private static final double JUMP_BPM = 20;

  private static final double KEPT_IN_JUMP = 0.5;

  private double credit;

  /** Notes that the track starts from a rate that was measured at rest. */
  void vouch() {
    credit = MOST_CREDIT / 2;
  }

  /**
   * Takes one step of the track. Each ratio is about 1 where there is nothing.
   *
   * @param line the power at the rate, over that of its surroundings
   * @param harmonic the power at twice the rate, over the spectrum's mean
   * @param motionAtHarmonic the acceleration's power at twice the rate, over its surroundings
   * @param overtone whether the rate is a high multiple of the motion's own
   */
  void update(
      double movedBpm, double line, double harmonic, double motionAtHarmonic, boolean overtone) {
    double support =
        log(line) + HARMONIC_WEIGHT * log(harmonic) + MOTION_WEIGHT * log(motionAtHarmonic);
    support = overtone ? Math.min(support, OVERTONE_SUPPORT) : support;
    double kept = Math.abs(movedBpm) > JUMP_BPM ? KEPT_IN_JUMP * credit : credit;
    credit = Math.max(-MOST_DEBT, Math.min(MOST_CREDIT, kept + support - EVEN_SUPPORT));
  }

  boolean isBelieved() {
    return credit > 0;
  }

  private static double log(double ratio) {
    return ratio > 1 ? StrictMath.log(Math.min(MOST_RATIO, ratio)) : 0;
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() < 2) {
      vouch();
      return;
    }
    credit = io.f64(credit);
  }
}
