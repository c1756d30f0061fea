package dev.latido.dsp.state;

import org.apiguardian.api.API;

/** A stage whose state is checkpointed. */
@API(status = API.Status.STABLE)
public interface Stateful {
  /**
   * Passes each mutable field through {@code io} in a fixed order, as in {@code level =
   * io.f64(level)}. One method both saves and restores, so the two cannot drift apart. A restore is
   * made into a new object, built with the same parameters as the saved one.
   */
  void transfer(StateIo io);

  /**
   * The version of a rule's, detector's or measure's own state. Raise it with a new field, and move
   * that field only when {@link StateIo#stateVersion} is at least as high.
   */
  default int stateVersion() {
    return 1;
  }
}
