package dev.latido.dsp.published;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The delay line of a FIR filter. It starts from zeros. */
final class Fir implements Stateful {
  private final double[] taps;
  private final float[] line;
  private int newest;

  Fir(double... taps) {
    this.taps = taps;
    line = new float[taps.length];
  }

  /** The delay of symmetric or antisymmetric taps, in samples. */
  double delay() {
    return (taps.length - 1) / 2.0;
  }

  double next(double input) {
    newest = (newest == 0 ? line.length : newest) - 1;
    line[newest] = (float) input;
    int wrap = line.length - newest;
    double sum = 0;
    for (int i = 0; i < wrap; i++) {
      sum += taps[i] * line[newest + i];
    }
    for (int i = wrap; i < taps.length; i++) {
      sum += taps[i] * line[i - wrap];
    }
    return sum;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(line);
    newest = io.i32(newest);
  }
}
