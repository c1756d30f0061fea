package dev.latido.dsp.signal;

import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Analyses one unbroken stream of one modality. What it has emitted depends only on the samples
 * that it has taken, never on how they were cut into blocks.
 */
@API(status = API.Status.STABLE)
public interface StreamAnalysis extends Stateful {
  /**
   * Takes samples {@code from} up to {@code to} of each channel, and neither keeps nor changes the
   * arrays. NaN is a missing sample; a short gap arrives as NaN in every channel.
   */
  void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out);

  /** Emits what was still waiting for later samples. Nothing is accepted afterwards. */
  void finish(Timebase time, Consumer<Result> out);
}
