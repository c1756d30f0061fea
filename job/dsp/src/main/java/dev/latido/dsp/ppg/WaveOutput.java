package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.Trace;

/** Cuts the waves that are published from the best channel, with no step where that changes. */
final class WaveOutput implements Stateful {
  /** The baseline follows below 0.1 Hz, where it shifts no part of the pulse. */
  private static final double BASELINE_GAIN = 2 * Math.PI * 0.1 / RATE_HZ;

  private double baseline = Double.NaN;
  private double offset;

  /** Notes that the wave goes on from another channel after {@code index}. */
  void handOver(Trace from, Trace to, long index) {
    double step = to.at(index) - from.at(index);
    baseline += step;
    offset = Double.isNaN(step) ? 0 : offset - step;
  }

  /** Consecutive samples without their baseline, with systole up, and 0 where missing. */
  float[] levelled(Trace wave, int sign, long from, int length) {
    float[] values = new float[length];
    wave.read(from, values, length);
    double level = baseline;
    for (int i = 0; i < length; i++) {
      double sample = values[i];
      level = Double.isNaN(level) ? sample : level + BASELINE_GAIN * (sample - level);
      values[i] = Double.isNaN(sample) ? 0 : (float) (sign * (sample - level));
    }
    baseline = level;
    return values;
  }

  /** Consecutive samples as they are. */
  float[] plain(Trace wave, long from, int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) (wave.at(from + i) + offset);
    }
    return values;
  }

  @Override
  public void transfer(StateIo io) {
    baseline = io.f64(baseline);
    offset = io.f64(offset);
  }
}
