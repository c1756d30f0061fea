package dev.latido.dsp.filter;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The delay line of a cascade of second-order sections, in transposed direct form II. */
public final class IirFilter implements Stateful {
  /** Keeps a decaying state out of the subnormal range, where arithmetic is slow. */
  private static final double FLOOR = 1e-30;

  private final Biquad[] sections;
  private final double[] delays;

  public IirFilter(Biquad... sections) {
    this.sections = sections;
    this.delays = new double[2 * sections.length];
  }

  public double next(double input) {
    double x = input;
    for (int i = 0; i < sections.length; i++) {
      Biquad section = sections[i];
      double y = section.b0() * x + delays[2 * i];
      delays[2 * i] = section.b1() * x + delays[2 * i + 1] - section.a1() * y;
      delays[2 * i + 1] = section.b2() * x + FLOOR - section.a2() * y;
      x = y;
    }
    return x;
  }

  /** Sets the state to that of an input that has always been {@code level}, so nothing rings. */
  public void settleAt(double level) {
    double x = level;
    for (int i = 0; i < sections.length; i++) {
      Biquad section = sections[i];
      double y = x * section.steadyGain();
      delays[2 * i] = y - section.b0() * x;
      delays[2 * i + 1] = section.b2() * x - section.a2() * y;
      x = y;
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(delays);
  }
}
