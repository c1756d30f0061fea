package dev.latido.dsp.alarm;

import dev.latido.dsp.signal.Result;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The start or the end of an episode. Both carry the same type, onset and time of raising, and no
 * two episodes of one type follow each other with the same time of raising.
 *
 * @param onsetSeconds when the condition began, which is before it could be told
 * @param name the published type, which is the name of {@code type} unless that is OTHER
 * @param ending null unless it is cleared
 */
@API(status = API.Status.STABLE)
public record Alert(
    double timeSeconds,
    AlertType type,
    State state,
    Priority priority,
    double onsetSeconds,
    double raisedSeconds,
    Evidence evidence,
    String name,
    AlertType.Kind kind,
    @Nullable Ending ending)
    implements Result {
  /** An alert of a built-in type. */
  public Alert(
      double timeSeconds,
      AlertType type,
      State state,
      Priority priority,
      double onsetSeconds,
      double raisedSeconds,
      Evidence evidence) {
    this(
        timeSeconds,
        type,
        state,
        priority,
        onsetSeconds,
        raisedSeconds,
        evidence,
        type.name(),
        type.kind(),
        null);
  }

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
