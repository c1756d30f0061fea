package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.kernel.Kernels;
import dev.latido.dsp.signal.Shared;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * Brings every channel to the working rate with a windowed sinc. Output n lies at input index
 * {@code n * rateHz / RATE_HZ}. The kernel is symmetric, so it leaves the pulse's shape alone.
 */
final class Resampler implements Stateful {
  /** Half amplitude here keeps 8 Hz within 3%, and takes mains hum down by 50 dB. */
  private static final double CUTOFF_HZ = 15;

  static final double REACH_SECONDS = 0.08;

  /** Kernels are tabulated at this many positions a second. */
  private static final double PHASES_HZ = 4000;

  private static final Shared<Double, double[][]> KERNELS = new Shared<>(Resampler::design);

  private final double step;
  private final double[][] kernels;
  private final int taps;

  /** Each sample is held twice, {@code taps} apart, so that a window never wraps. */
  private final double[][] lines;

  private int oldest;
  private long taken;
  private long made;
  private long dueAfter;

  Resampler(double rateHz, int channels) {
    step = rateHz / RATE_HZ;
    kernels = KERNELS.get(rateHz);
    taps = kernels[0].length;
    lines = new double[channels][2 * taps];
    dueAfter = taps / 2;
  }

  /** Sets one channel's next sample. {@link #advance} follows once every channel has one. */
  void put(int channel, double sample) {
    double[] line = lines[channel];
    if (taken == 0) {
      Arrays.fill(line, sample);
    }
    line[oldest] = sample;
    line[oldest + taps] = sample;
  }

  void advance() {
    oldest = oldest + 1 == taps ? 0 : oldest + 1;
    taken++;
  }

  /** Repeats the last samples, to bring out the end of a stream. */
  void pad() {
    for (int channel = 0; channel < lines.length; channel++) {
      put(channel, lines[channel][oldest + taps - 1]);
    }
    advance();
  }

  long taken() {
    return taken;
  }

  long made() {
    return made;
  }

  /** Whether an output is due. Each must be read before the next input. */
  boolean hasNext() {
    return taken > dueAfter;
  }

  void next(double[] samples) {
    double position = inputIndex((double) made);
    double fraction = position - Math.floor(position);
    double[] kernel = kernels[(int) (fraction * (kernels.length - 1) + 0.5)];
    for (int channel = 0; channel < lines.length; channel++) {
      // Rounding to the input's precision keeps a flat line flat.
      samples[channel] = (float) Kernels.FASTEST.dot(kernel, 0, lines[channel], oldest, taps);
    }
    dueAfter = (long) inputIndex((double) ++made) + taps / 2;
  }

  double inputIndex(double outputIndex) {
    return outputIndex * step;
  }

  private static double[][] design(double rateHz) {
    int reach = Math.max(2, (int) Math.round(REACH_SECONDS * rateHz));
    double cutoff = Math.min(CUTOFF_HZ / rateHz, 0.5);
    int phases = (int) Math.ceil(PHASES_HZ / rateHz);
    double[][] kernels = new double[phases + 1][2 * reach];
    for (int phase = 0; phase <= phases; phase++) {
      double[] kernel = kernels[phase];
      double sum = 0;
      for (int i = 0; i < kernel.length; i++) {
        double lag = i - (reach - 1) - (double) phase / phases;
        double angle = 2 * Math.PI * cutoff * lag;
        double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
        kernel[i] = sinc * Window.HANN.at(0.5 + lag / (2 * reach + 1));
        sum += kernel[i];
      }
      for (int i = 0; i < kernel.length; i++) {
        kernel[i] /= sum;
      }
    }
    return kernels;
  }

  @Override
  public void transfer(StateIo io) {
    for (double[] line : lines) {
      for (int i = 0; i < taps; i++) {
        line[i] = io.f32((float) line[i]);
        line[i + taps] = line[i];
      }
    }
    oldest = io.i32(oldest);
    taken = io.i64(taken);
    made = io.i64(made);
    dueAfter = io.i64(dueAfter);
  }
}
