package dev.latido.dsp.pairing;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * Keeps the mean of |PP - RR| for the paired beat and for its neighbours. Intervals vary from beat
 * to beat, and only the beat that caused a pulse shares its variation.
 */
final class IntervalMatch implements Stateful {
  private static final int REACH_BEATS = 16;
  private static final int MEMORY_PULSES = 48;
  private static final int FEWEST_PULSES = 6;

  /** A missed beat or pulse must not outweigh many good intervals. */
  private static final double LARGEST_ERROR_SECONDS = 0.06;

  /** A paced heart fits every neighbour alike, down to the noise of the detectors. */
  private static final double LEAST_GAIN_SECONDS = 0.001;

  /** The spread of the log ratio of two mean errors is near 1/√n; this is how many to ask for. */
  private static final double DEVIATIONS = 2;

  private final float[] errorSeconds = new float[2 * REACH_BEATS + 1];
  private final byte[] counts = new byte[2 * REACH_BEATS + 1];

  /** Returns by how many beats the pairing should move from {@code paired}, within from to to. */
  int bestStep(double ppSeconds, Beats beats, int paired, int from, int to) {
    if (Double.isNaN(ppSeconds + beats.interval(paired))) {
      return 0;
    }
    int best = REACH_BEATS;
    int first = Math.max(from, paired - REACH_BEATS);
    int end = Math.min(to, paired + REACH_BEATS + 1);
    for (int i = first; i < end; i++) {
      add(i - paired + REACH_BEATS, Math.abs(ppSeconds - beats.interval(i)));
    }
    for (int i = first; i < end; i++) {
      int slot = i - paired + REACH_BEATS;
      if (errorSeconds[slot] < errorSeconds[best] && clearlyBetter(slot)) {
        best = slot;
      }
    }
    if (best != REACH_BEATS) {
      reset();
    }
    return best - REACH_BEATS;
  }

  private void add(int slot, double error) {
    if (!Double.isNaN(error)) {
      counts[slot] = (byte) Math.min(MEMORY_PULSES, counts[slot] + 1);
      errorSeconds[slot] +=
          (float) ((Math.min(error, LARGEST_ERROR_SECONDS) - errorSeconds[slot]) / counts[slot]);
    }
  }

  private boolean clearlyBetter(int slot) {
    double current = errorSeconds[REACH_BEATS];
    return counts[slot] >= Math.max(FEWEST_PULSES, counts[REACH_BEATS] * 3 / 4)
        && errorSeconds[slot] < current - LEAST_GAIN_SECONDS
        && errorSeconds[slot] < current * Math.exp(-DEVIATIONS / Math.sqrt(counts[slot]));
  }

  void reset() {
    Arrays.fill(errorSeconds, 0);
    Arrays.fill(counts, (byte) 0);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(errorSeconds);
    io.bytes(counts);
  }
}
