package dev.latido.dsp.systole;

import dev.latido.dsp.state.Stateful;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/**
 * Finds the systolic peaks of one PPG channel. Intervals, quality and shape are added by the
 * caller, which also discards what is found in noise.
 */
@API(status = API.Status.STABLE)
public interface SystoleDetector extends Stateful {
  double RATE_HZ = 50;

  /** A peak is reported within this much later signal. */
  double MOST_DELAY_SECONDS = 0.6;

  /** The peaks of the first seconds may wait until this much signal has been taken. */
  double LEARNING_SECONDS = 3;

  /**
   * Takes one finite sample, with systole up. Reports each peak, in order, as a fractional index
   * counted from the first sample.
   */
  void next(double sample, DoubleConsumer peaks);

  /** Takes a peak, with the place in the array of the sample that gave it away. */
  interface Finds {
    void accept(double peakIndex, int place);
  }

  /** Takes the first {@code count} samples, half a second at most, as if one by one. */
  default void next(double[] samples, int count, Finds finds) {
    for (int i = 0; i < count; i++) {
      int place = i;
      next(samples[i], peak -> finds.accept(peak, place));
    }
  }

  /** Reports the peaks that were still waiting for later samples. */
  void finish(DoubleConsumer peaks);

  /** The whole number of samples nearest to a duration. */
  static int samples(double seconds) {
    return (int) Math.round(seconds * RATE_HZ);
  }
}
