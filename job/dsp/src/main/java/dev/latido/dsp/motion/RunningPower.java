package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** An exponential mean of powers, which is a plain mean until its memory has filled. */
final class RunningPower implements Stateful {
  private final int memory;
  private int count;
  private double mean = Float.MIN_NORMAL;

  RunningPower(double seconds, double rateHz) {
    memory = (int) Math.ceil(seconds * rateHz);
  }

  void add(double power) {
    count = Math.min(memory, count + 1);
    mean += (power - mean) / count + Float.MIN_NORMAL;
  }

  /** Always above zero. */
  double mean() {
    return mean;
  }

  @Override
  public void transfer(StateIo io) {
    count = io.i32(count);
    mean = io.f64(mean);
  }
}
