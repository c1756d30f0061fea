package dev.latido.activity;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** Holds each second back until it is known whether its steps are part of a steady walk or run. */
final class Bout implements Stateful {
  /** Sitting down and getting up again can look like three seconds of steps. */
  private static final int LEAST_SECONDS = 4;

  /** Fidgeting keeps a faint cadence for a while, so a bout's clarity must add up to this. */
  private static final double LEAST_CLARITY = 2;

  /** A cadence that is steady for longer than this is a bout, however faint. */
  static final int HELD_SECONDS = 7;

  /** From one second to the next, a bout's cadence changes by less than this factor. */
  private static final double MOST_CHANGE = 1.18;

  private final Second[] held = new Second[HELD_SECONDS];

  /** How many of the latest seconds keep one cadence, while that is not yet a bout. */
  private int doubtful;

  private boolean underWay;

  Bout() {
    Arrays.fill(held, Second.EMPTY);
  }

  boolean isUnderWay() {
    return underWay;
  }

  /** Takes a second, and returns the one from {@link #HELD_SECONDS} before it. */
  Second pass(Second next) {
    float before = held[HELD_SECONDS - 1].cadenceHz();
    if (!(next.cadenceHz() < MOST_CHANGE * before && before < MOST_CHANGE * next.cadenceHz())) {
      for (; doubtful > 0; doubtful--) {
        held[HELD_SECONDS - doubtful] =
            Second.stepless(Second.Level.LIGHT, held[HELD_SECONDS - doubtful].points());
      }
      underWay = false;
    }
    Second oldest = held[0];
    System.arraycopy(held, 1, held, 0, HELD_SECONDS - 1);
    held[HELD_SECONDS - 1] = next;
    if (!underWay && next.cadenceHz() > 0) {
      underWay =
          ++doubtful > HELD_SECONDS || (doubtful >= LEAST_SECONDS && clarity() > LEAST_CLARITY);
      doubtful = underWay ? 0 : doubtful;
    }
    return oldest;
  }

  private double clarity() {
    return Arrays.stream(held, HELD_SECONDS - doubtful, HELD_SECONDS)
        .mapToDouble(Second::clarity)
        .sum();
  }

  @Override
  public void transfer(StateIo io) {
    for (int i = 0; i < held.length; i++) {
      Second moved = held[i].transfer(io);
      if (io.isRestoring()) {
        held[i] = moved;
      }
    }
    doubtful = io.i32(doubtful);
    underWay = io.bool(underWay);
  }
}
