package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** The latest acceleration on a fixed grid: point {@code n} lies at {@code n / RATE_HZ} seconds. */
final class AccelerationRing implements Stateful {
  static final double RATE_HZ = 50;
  static final int AXES = 3;

  static final byte MISSING = 0;
  static final byte STILL = 1;
  static final byte MOVING = 2;

  /** 2.56 s: the accelerometer may be 1.8 s ahead of a PPG, whose own filters add a delay. */
  static final int POINTS = 128;

  private final float[] values = new float[AXES * POINTS];
  private final byte[] states = new byte[POINTS];
  private long newest;

  /** Writes a point. Those that it skips are missing, and those after it are forgotten. */
  void put(long point, double[] axes, byte state) {
    if (point <= newest || point - newest > POINTS) {
      Arrays.fill(states, MISSING);
    } else {
      for (long skipped = newest + 1; skipped < point; skipped++) {
        states[slot(skipped)] = MISSING;
      }
    }
    newest = point;
    states[slot(point)] = state;
    for (int axis = 0; axis < AXES; axis++) {
      values[AXES * slot(point) + axis] = (float) axes[axis];
    }
  }

  byte stateAt(long point) {
    return point > newest || point <= newest - POINTS ? MISSING : states[slot(point)];
  }

  /** Interpolates an axis at {@code fraction} of the way from {@code point} to the next. */
  double valueAt(long point, double fraction, int axis) {
    double before = values[AXES * slot(point) + axis];
    return before + fraction * (values[AXES * slot(point + 1) + axis] - before);
  }

  private static int slot(long point) {
    return (int) point & (POINTS - 1);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(values);
    io.bytes(states);
    newest = io.i64(newest);
  }
}
