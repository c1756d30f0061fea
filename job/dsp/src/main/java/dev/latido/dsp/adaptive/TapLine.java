package dev.latido.dsp.adaptive;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The latest values, newest first. Each is stored twice, so that they always lie in one run. */
public final class TapLine implements Stateful {
  private final int length;
  private final double[] values;
  private int start;

  public TapLine(int length) {
    this.length = length;
    this.values = new double[2 * length];
  }

  public void push(double value) {
    start = (start == 0 ? length : start) - 1;
    values[start] = value;
    values[start + length] = value;
  }

  /** The value pushed {@code age} pushes ago. */
  public double get(int age) {
    return values[start + age];
  }

  /** The array in which the run begins at {@link #start}. Callers must not change it. */
  public double[] values() {
    return values;
  }

  public int start() {
    return start;
  }

  @Override
  public void transfer(StateIo io) {
    start = io.i32(start);
    for (int i = 0; i < length; i++) {
      values[i] = io.f64(values[i]);
      values[i + length] = values[i];
    }
  }
}
