package dev.latido.dsp.rhythm;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The rhythm of the window that ends at {@link #timeSeconds}.
 *
 * @param confidence the probability given to that rhythm
 * @param reason why it is unreadable
 * @param counts null if it is unreadable
 */
@API(status = API.Status.INTERNAL)
public record RhythmVerdict(
    double timeSeconds,
    double windowSeconds,
    Origin source,
    Rhythm rhythm,
    float confidence,
    Reading.Reason reason,
    @Nullable Counts counts)
    implements Result {
  /** The names are published. */
  public enum Origin {
    ECG,
    PPG
  }

  /** The names are published, and the order is that of the models' classes. */
  public enum Rhythm {
    SINUS,
    ATRIAL_FIBRILLATION,
    /** Readable, but neither plain sinus rhythm nor fibrillation. */
    OTHER,
    UNREADABLE
  }

  /** Premature beats of one kind. A couplet is two in a row, and a run three or more. */
  public record Premature(int beats, int couplets, int runs) {}

  /**
   * A PPG has no premature beats, since it cannot tell them.
   *
   * @param longestPauseSeconds NaN without a pause
   */
  public record Counts(
      int beats,
      Premature ventricular,
      Premature supraventricular,
      int bigeminyBeats,
      int pauses,
      double longestPauseSeconds) {}
}
