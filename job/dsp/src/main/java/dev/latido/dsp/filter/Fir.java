package dev.latido.dsp.filter;

import dev.latido.dsp.kernel.Kernels;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The delay line of a FIR filter. It starts from zeros. */
public final class Fir implements Stateful {
  private final double[] taps;

  /** Each input is stored twice, a line's length apart, so the latest ones never wrap around. */
  private final double[] line;

  private int newest;

  public Fir(double... taps) {
    this.taps = taps;
    line = new double[2 * taps.length];
  }

  /** The delay of symmetric or antisymmetric taps, in samples. */
  public double delay() {
    return (taps.length - 1) / 2.0;
  }

  public double next(double input) {
    newest = (newest == 0 ? taps.length : newest) - 1;
    line[newest] = input;
    line[newest + taps.length] = input;
    return Kernels.FASTEST.dot(taps, 0, line, newest, taps.length);
  }

  @Override
  public void transfer(StateIo io) {
    for (int i = 0; i < taps.length; i++) {
      line[i] = io.f64(line[i]);
      line[i + taps.length] = line[i];
    }
    newest = io.i32(newest);
  }
}
