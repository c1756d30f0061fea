package dev.latido.activity;

import dev.latido.dsp.state.StateIo;

/**
 * One second of activity.
 *
 * @param points how many of its points have samples
 * @param cadenceHz steps a second; zero unless it is walking or running
 * @param clarity the steps' amplitude as a share of that of all the motion
 */
record Second(Level level, int points, float cadenceHz, float clarity) {
  /** State holds their positions. */
  enum Level {
    REST,
    LIGHT,
    WALKING,
    RUNNING,
    /** The mean acceleration is far from 1 g, so there is no telling which way is up. */
    NO_GRAVITY
  }

  static final Second EMPTY = stepless(Level.REST, 0);

  static Second stepless(Level level, int points) {
    return new Second(level, points, 0, 0);
  }

  Second transfer(StateIo io) {
    Level moved = Level.values()[io.i32(level.ordinal())];
    boolean stepping = moved == Level.WALKING || moved == Level.RUNNING;
    return stepping
        ? new Second(moved, io.i32(points), io.f32(cadenceHz), io.f32(clarity))
        : stepless(moved, io.i32(points));
  }
}
