package dev.latido.dsp.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Working arrays for the spectra of one window, which would otherwise be 60 KB of garbage. Windows
 * ask for the same lengths in the same order, so each gets the arrays of the one before.
 */
final class SpectrumBuffers {
  private static final ThreadLocal<SpectrumBuffers> OF_THREAD =
      ThreadLocal.withInitial(SpectrumBuffers::new);

  private final List<double[]> arrays = new ArrayList<>();
  private int used;

  private SpectrumBuffers() {}

  /** This thread's arrays. Those that were handed out before must no longer be used. */
  static SpectrumBuffers open() {
    SpectrumBuffers scratch = OF_THREAD.get();
    scratch.used = 0;
    return scratch;
  }

  double[] zeros(int length) {
    if (used == arrays.size()) {
      arrays.add(new double[length]);
    } else if (arrays.get(used).length == length) {
      Arrays.fill(arrays.get(used), 0);
    } else {
      arrays.set(used, new double[length]);
    }
    return arrays.get(used++);
  }
}
