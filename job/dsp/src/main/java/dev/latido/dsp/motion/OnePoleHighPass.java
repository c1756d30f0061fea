package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** A one-pole high-pass for each of some channels. It starts afresh, with no step, after NaN. */
final class OnePoleHighPass implements Stateful {
  private final double step;
  private final double[] levels;

  OnePoleHighPass(double cutoffHz, double rateHz, int channels) {
    double warped = Math.tan(Math.PI * cutoffHz / rateHz);
    step = 2 * warped / (1 + warped);
    levels = new double[channels];
    Arrays.fill(levels, Double.NaN);
  }

  double next(int channel, double value) {
    double level = Double.isNaN(levels[channel]) ? value : levels[channel];
    double swing = value - level;
    // The tiny constant keeps a level that decays to zero out of the slow subnormal range.
    levels[channel] = level + step * swing + 1e-60;
    return (1 - step / 2) * swing;
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(levels);
  }
}
