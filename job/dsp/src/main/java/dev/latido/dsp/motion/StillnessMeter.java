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

  private final double[] last = {Double.NaN, Double.NaN, Double.NaN};
  private double power = MOST_POWER;

  /** Takes a reading in g, about twice a second; NaN if there is none. */
  void add(double[] axes) {
    double change = 0;
    for (int axis = 0; axis < last.length; axis++) {
      change += (axes[axis] - last[axis]) * (axes[axis] - last[axis]) / 2;
      last[axis] = axes[axis];
    }
    power += ((change < MOST_POWER ? change + Float.MIN_NORMAL : MOST_POWER) - power) / READINGS;
  }

  boolean isDeadStill() {
    return power < NOISE_G * NOISE_G;
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(last);
    power = io.f64(power);
  }
}
