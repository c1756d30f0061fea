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

  private static final Shared<Double, double[]> KERNELS = new Shared<>(Resampler::design);

  private final double step;

  /** The kernel of each phase, one after another. */
  private final double[] kernels;

  private final int taps;

  /** Each channel's latest {@code taps} inputs. */
  private final double[][] tails;

  private long sliceStart;
  private long taken;
  private long made;
  private long dueAfter;

  Resampler(double rateHz, int channels) {
    step = rateHz / RATE_HZ;
    kernels = KERNELS.get(rateHz);
    taps = 2 * reach(rateHz);
    tails = new double[channels][taps];
    dueAfter = taps / 2;
  }

  /** Returns this thread's slice, ready to be filled. */
  ResamplerInput open() {
    return ResamplerInput.ofThread(tails.length, taps);
  }

  /** Takes the first {@code count} inputs of a slice. All outputs must be read before the next. */
  void take(ResamplerInput slice, int count) {
    for (int channel = 0; channel < tails.length; channel++) {
      double[] line = slice.line(channel);
      if (taken == 0) {
        Arrays.fill(tails[channel], line[taps]);
      }
      System.arraycopy(tails[channel], 0, line, 0, taps);
      System.arraycopy(line, count, tails[channel], 0, taps);
    }
    sliceStart = taken;
    taken += count;
  }

  /** Repeats the last samples, to bring out the end of a stream. */
  void pad(ResamplerInput slice) {
    for (int channel = 0; channel < tails.length; channel++) {
      slice.line(channel)[taps] = tails[channel][taps - 1];
    }
    take(slice, 1);
  }

  long taken() {
    return taken;
  }

  long made() {
    return made;
  }

  boolean hasNext() {
    return taken > dueAfter;
  }

  /** Fills a block with up to {@code most} outputs, each in the condition of its last input. */
  void make(ResamplerInput slice, WorkingBlock block, int most) {
    int[] kernelStarts = slice.kernelStarts();
    int[] lineStarts = slice.lineStarts();
    int phases = kernels.length / taps - 1;
    long first = made;
    int count = 0;
    for (double position = inputIndex((double) made); count < most && hasNext(); count++) {
      kernelStarts[count] = taps * (int) ((position - Math.floor(position)) * phases + 0.5);
      lineStarts[count] = (int) (dueAfter - sliceStart) + 1;
      position = inputIndex((double) ++made);
      dueAfter = (long) position + taps / 2;
    }
    block.open(first, count);
    double[] sums = block.scratch();
    for (int channel = 0; channel < tails.length; channel++) {
      double[] values = block.values(channel);
      byte[] conditions = block.conditions(channel);
      byte[] ofInputs = slice.conditions(channel);
      Kernels.FASTEST.dots(
          kernels, kernelStarts, slice.line(channel), lineStarts, taps, sums, count);
      for (int i = 0; i < count; i++) {
        // Rounding to the input's precision keeps a flat line flat.
        values[i] = (float) sums[i];
        conditions[i] = ofInputs[lineStarts[i] - 1];
      }
    }
  }

  double inputIndex(double outputIndex) {
    return outputIndex * step;
  }

  private static int reach(double rateHz) {
    return Math.max(2, (int) Math.round(REACH_SECONDS * rateHz));
  }

  private static double[] design(double rateHz) {
    int reach = reach(rateHz);
    int taps = 2 * reach;
    double cutoff = Math.min(CUTOFF_HZ / rateHz, 0.5);
    int phases = (int) Math.ceil(PHASES_HZ / rateHz);
    double[] kernels = new double[(phases + 1) * taps];
    for (int phase = 0; phase <= phases; phase++) {
      int start = phase * taps;
      double sum = 0;
      for (int i = 0; i < taps; i++) {
        double lag = i - (reach - 1) - (double) phase / phases;
        double angle = 2 * Math.PI * cutoff * lag;
        double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
        kernels[start + i] = sinc * Window.HANN.at(0.5 + lag / (taps + 1));
        sum += kernels[start + i];
      }
      for (int i = 0; i < taps; i++) {
        kernels[start + i] /= sum;
      }
    }
    return kernels;
  }

  @Override
  public void transfer(StateIo io) {
    for (double[] tail : tails) {
      io.doubles(tail);
    }
    taken = io.i64(taken);
    made = io.i64(made);
    dueAfter = io.i64(dueAfter);
  }
}
