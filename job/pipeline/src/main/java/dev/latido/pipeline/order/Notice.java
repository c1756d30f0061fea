package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.schema.Modality;

/**
 * A change in a stream's clock, which takes effect when the patient's timeline reaches it.
 *
 * @param micros for a start, the device time at which the timeline reads zero; for a jump, its
 *     size; for a wrong clock, how far it is ahead of arrival time
 */
public record Notice(double timeSeconds, Modality modality, Kind kind, long micros, Source source)
    implements Segment {
  public static final Notice BLANK = new Notice(0, Modality.ECG, Kind.STARTED, 0, Source.BLANK);

  /** What changed. */
  public enum Kind {
    STARTED,
    ENDED,
    JUMPED,
    ON_TIME,
    DELAYED,
    WRONG_CLOCK
  }

  public Notice transferFields(StateIo io) {
    return new Notice(
        io.f64(timeSeconds),
        io.choice(modality),
        io.choice(kind),
        io.i64(micros),
        source.transfer(io));
  }
}
