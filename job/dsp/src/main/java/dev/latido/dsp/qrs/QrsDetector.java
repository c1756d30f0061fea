package dev.latido.dsp.qrs;

import dev.latido.dsp.state.Stateful;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/**
 * Finds QRS complexes in one lead. Its caller chooses the lead, removes baseline and mains,
 * resamples to {@link #RATE_HZ} and fills missing samples with zero. The caller also moves each
 * find to the R peak nearby, labels it, and drops it if the signal there is dead.
 */
@API(status = API.Status.STABLE)
public interface QrsDetector extends Stateful {
  double RATE_HZ = 128;

  /** A complex reported later than this after its R peak may be dropped. */
  double LONGEST_DELAY_SECONDS = 0.85;

  /** Complexes may be held back until the stream is this old, while the detector learns. */
  double LEARNING_SECONDS = 3;

  /**
   * Takes the next sample. Gives {@code found}, in order, the position of each complex that is now
   * decided: in samples from the first, without the detector's own delay, to within 50 ms.
   */
  void next(double millivolts, DoubleConsumer found);

  /** Gives the complexes that were still waiting for later samples. */
  void finish(DoubleConsumer found);
}
