package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.AccelerationRing.AXES;

import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * The last 8 s, at about 25 Hz, of the acceleration and of each channel before and after
 * cancelling. Channels are kept as slopes: the noise of a moving PPG falls with frequency, and in
 * its slope a spectral line counts alike at any rate.
 */
final class RecentSignals implements Stateful {
  static final double SECONDS = 8;

  private static final double TARGET_RATE_HZ = 25;

  /** Passes the second harmonic of the fastest pulse. */
  private static final double CUTOFF_HZ = 8;

  private final int channels;
  private final int decimation;
  private final double rateHz;
  private final IirFilter[] lowPasses;
  private final double[] lastValues;

  /** The raw channels, then the cleaned ones, then the axes. */
  private final float[][] rings;

  private int phase;
  private int next;
  private int filled;

  RecentSignals(double inputRateHz, int channels) {
    this.channels = channels;
    decimation = (int) Math.max(1, Math.round(inputRateHz / TARGET_RATE_HZ));
    rateHz = inputRateHz / decimation;
    lowPasses = new IirFilter[2 * channels];
    Arrays.setAll(lowPasses, i -> new IirFilter(Butterworth.lowPass(2, CUTOFF_HZ, inputRateHz)));
    lastValues = new double[2 * channels];
    Arrays.fill(lastValues, Double.NaN);
    rings = new float[2 * channels + AXES][(int) Math.round(SECONDS * rateHz)];
  }

  void add(double[] axes, double[] raw, double[] cleaned) {
    for (int channel = 0; channel < channels; channel++) {
      addSlope(channel, raw[channel]);
      addSlope(channels + channel, cleaned[channel]);
    }
    for (int axis = 0; axis < AXES; axis++) {
      float[] ring = rings[2 * channels + axis];
      ring[next] = (phase == 0 ? 0 : ring[next]) + (float) axes[axis];
    }
    if (++phase == decimation) {
      phase = 0;
      next = next + 1 == length() ? 0 : next + 1;
      filled = Math.min(length() - 1, filled + 1);
    }
  }

  private void addSlope(int signal, double value) {
    double slope = value - lastValues[signal];
    lastValues[signal] = value;
    rings[signal][next] = (float) lowPasses[signal].next(Double.isNaN(slope) ? 0 : slope);
  }

  int channels() {
    return channels;
  }

  double rateHz() {
    return rateHz;
  }

  /** How many samples the methods below return. */
  int filled() {
    return filled;
  }

  /** How long a stretch the methods below return. */
  double seconds() {
    return filled / rateHz;
  }

  double[] raw(int channel, SpectrumBuffers scratch) {
    return copy(channel, scratch);
  }

  double[] cleaned(int channel, SpectrumBuffers scratch) {
    return copy(channels + channel, scratch);
  }

  double[] axis(int axis, SpectrumBuffers scratch) {
    return copy(2 * channels + axis, scratch);
  }

  private int length() {
    return rings[0].length;
  }

  /** Oldest first. The slot at {@code next} is being written, and is left out. */
  private double[] copy(int signal, SpectrumBuffers scratch) {
    float[] ring = rings[signal];
    double[] values = scratch.zeros(filled);
    int wrapped = Math.max(0, filled - next);
    for (int i = 0; i < wrapped; i++) {
      values[i] = ring[ring.length - wrapped + i];
    }
    for (int i = wrapped; i < filled; i++) {
      values[i] = ring[next - filled + i];
    }
    return values;
  }

  @Override
  public void transfer(StateIo io) {
    for (IirFilter lowPass : lowPasses) {
      lowPass.transfer(io);
    }
    io.doubles(lastValues);
    for (float[] ring : rings) {
      io.floats(ring);
    }
    phase = io.i32(phase);
    next = io.i32(next);
    filled = io.i32(filled);
  }
}
