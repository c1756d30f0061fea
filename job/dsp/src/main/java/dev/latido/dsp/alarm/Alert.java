package dev.latido.dsp.alarm;

import dev.latido.dsp.signal.Result;

/**
 * The start or the end of an episode. Both carry the same type, onset and time of raising, and no
 * two episodes of one type follow each other with the same time of raising.
 *
 * @param onsetSeconds when the condition began, which is before it could be told
 */
public record Alert(
    double timeSeconds,
    AlertType type,
    State state,
    Priority priority,
    double onsetSeconds,
    double raisedSeconds,
    Evidence evidence)
    implements Result {
  /** The names are published. */
  public enum State {
    RAISED,
    CLEARED
  }

  /** As in IEC 60601-1-8. The names are published. */
  public enum Priority {
    HIGH,
    MEDIUM,
    LOW
  }
}
