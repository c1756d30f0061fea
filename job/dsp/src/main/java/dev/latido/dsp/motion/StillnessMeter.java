package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Tells a sensor that lies on a table from one on a body, which breathes and trembles. */
final class StillnessMeter implements Stateful {
  /** The RMS over three axes of a wearable accelerometer's own noise is up to this. */
  private static final double NOISE_G = 0.008;

  /** The mean is over about this many readings. */
  private static final int READINGS = 8;

  /** A larger power counts as this, so that the mean falls soon after the sensor is put down. */
  private static final double MOST_POWER = 4 * NOISE_G * NOISE_G;

  private final float[] last = {Float.NaN, Float.NaN, Float.NaN};
  private float power = (float) MOST_POWER;

  /** Takes a reading in g, about twice a second; NaN if there is none. */
  void add(double[] axes) {
    double change = 0;
    for (int axis = 0; axis < last.length; axis++) {
      change += (axes[axis] - last[axis]) * (axes[axis] - last[axis]) / 2;
      last[axis] = (float) axes[axis];
    }
    double counted = change < MOST_POWER ? change + Float.MIN_NORMAL : MOST_POWER;
    power += (float) ((counted - power) / READINGS);
  }

  boolean isDeadStill() {
    return power < NOISE_G * NOISE_G;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(last);
    power = io.f32(power);
  }
}
