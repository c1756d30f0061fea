package dev.latido.dsp.latepotential;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.signal.Shared;

/** Reads a signal between its samples, through a low-pass with no delay: a Blackman sinc. */
final class SincKernel {
  /** A position is rounded to this part of a sample: 4 µs at 1 kHz. */
  private static final int PHASES = 256;

  private record Design(double cyclesPerSample, int reach) {}

  private static final Shared<Design, SincKernel> KERNELS = new Shared<>(SincKernel::new);

  private final int reach;
  private final double[][] taps;

  private SincKernel(Design design) {
    reach = design.reach;
    taps = new double[PHASES][2 * reach];
    for (int phase = 0; phase < PHASES; phase++) {
      double sum = 0;
      for (int i = 0; i < 2 * reach; i++) {
        double lag = i + 1 - reach - (double) phase / PHASES;
        double angle = 2 * Math.PI * design.cyclesPerSample * lag;
        double sinc = lag == 0 ? 1 : Math.sin(angle) / angle;
        taps[phase][i] = sinc * Window.BLACKMAN.at(0.5 + lag / (2 * reach));
        sum += taps[phase][i];
      }
      for (int i = 0; i < 2 * reach; i++) {
        taps[phase][i] /= sum;
      }
    }
  }

  /** A kernel that reads {@code reach} samples on each side. */
  static SincKernel of(double cutoffCyclesPerSample, int reach) {
    return KERNELS.get(new Design(cutoffCyclesPerSample, reach));
  }

  int reach() {
    return reach;
  }

  /** Returns {@code length} values, from position {@code start} in strides of {@code step}. */
  double[] read(double[] samples, double start, double step, int length) {
    double[] values = new double[length];
    for (int n = 0; n < length; n++) {
      long position = Math.round((start + n * step) * PHASES);
      double[] weights = taps[(int) (position % PHASES)];
      int first = (int) (position / PHASES) + 1 - reach;
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i] * samples[first + i];
      }
      values[n] = sum;
    }
    return values;
  }
}
