package dev.latido.dsp.state;

/** A stage whose state is checkpointed. */
public interface Stateful {
  /**
   * Passes each mutable field through {@code io} in a fixed order, as in {@code level =
   * io.f64(level)}. One method both saves and restores, so the two cannot drift apart. A restore is
   * made into a new object, built with the same parameters as the saved one.
   */
  void transfer(StateIo io);
}
