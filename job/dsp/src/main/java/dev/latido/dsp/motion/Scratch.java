package dev.latido.dsp.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Working arrays for the spectra of one window, which would otherwise be 60 KB of garbage. Windows
 * ask for the same lengths in the same order, so each gets the arrays of the one before.
 */
final class Scratch {
  private static final ThreadLocal<Scratch> OF_THREAD = ThreadLocal.withInitial(Scratch::new);

  private final List<double[]> arrays = new ArrayList<>();
  private int used;

  private Scratch() {}

  /** This thread's arrays. Those that were handed out before must no longer be used. */
  static Scratch open() {
    Scratch scratch = OF_THREAD.get();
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
