package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** The latest acceleration on a fixed grid: point {@code n} lies at {@code n / RATE_HZ} seconds. */
final class AccelerationRing implements Stateful {
  static final double RATE_HZ = 50;
  static final int AXES = 3;

  private static final byte MISSING = 0;
  private static final byte STILL = 1;
  private static final byte MOVING = 2;

  /** 2.56 s: the accelerometer may be 1.8 s ahead of a PPG, whose own filters add a delay. */
  private static final int POINTS = 128;

  private final float[] values = new float[AXES * POINTS];
  private final byte[] states = new byte[POINTS];
  private long newest = Long.MIN_VALUE / 2;
  private long oldest = newest + 1;

  /**
   * Writes a point; those that it skips are missing. A point that is already held stays as it is,
   * since the PPG may or may not have read it yet.
   */
  void put(long point, double x, double y, double z, boolean moving) {
    if (point <= newest - POINTS || point > newest + POINTS) {
      oldest = point;
    } else if (point <= newest) {
      return;
    } else {
      for (long skipped = newest + 1; skipped < point; skipped++) {
        states[slot(skipped)] = MISSING;
      }
    }
    newest = point;
    oldest = Math.max(oldest, point + 1 - POINTS);
    states[slot(point)] = moving ? MOVING : STILL;
    int at = AXES * slot(point);
    values[at] = (float) x;
    values[at + 1] = (float) y;
    values[at + 2] = (float) z;
  }

  /** Lets the points before a time go missing, so that a checkpoint need not hold them. */
  void forgetBefore(double timeSeconds) {
    oldest = Math.max(oldest, Math.min(pointAt(timeSeconds), newest + 1));
  }

  /** Interpolates each axis at a time; all are NaN unless both neighbouring points are there. */
  void read(double timeSeconds, double[] axes) {
    long point = pointAt(timeSeconds);
    if (stateAt(point) == MISSING || stateAt(point + 1) == MISSING) {
      Arrays.fill(axes, Double.NaN);
      return;
    }
    double fraction = timeSeconds * RATE_HZ - (double) point;
    for (int axis = 0; axis < AXES; axis++) {
      double before = values[AXES * slot(point) + axis];
      axes[axis] = before + fraction * (values[AXES * slot(point + 1) + axis] - before);
    }
  }

  boolean isMovingAt(double timeSeconds) {
    return stateAt(pointAt(timeSeconds)) == MOVING;
  }

  boolean movesBetween(double fromSeconds, double toSeconds) {
    long first = Math.max(pointAt(fromSeconds), oldest);
    long last = Math.min(pointAt(toSeconds), newest);
    for (long point = first; point <= last; point++) {
      if (states[slot(point)] == MOVING) {
        return true;
      }
    }
    return false;
  }

  private byte stateAt(long point) {
    return point > newest || point < oldest ? MISSING : states[slot(point)];
  }

  private static long pointAt(double timeSeconds) {
    return (long) Math.floor(timeSeconds * RATE_HZ);
  }

  private static int slot(long point) {
    return (int) point & (POINTS - 1);
  }

  @Override
  public void transfer(StateIo io) {
    newest = io.i64(newest);
    oldest = io.i64(oldest);
    io.ring(values, AXES * slot(oldest), AXES * (int) (newest + 1 - oldest));
    io.bytes(states);
  }
}
