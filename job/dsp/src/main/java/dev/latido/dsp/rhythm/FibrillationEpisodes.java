package dev.latido.dsp.rhythm;

import dev.latido.dsp.history.Fibrillation;
import dev.latido.dsp.rhythm.RhythmVerdict.Rhythm;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * Follows episodes of atrial fibrillation with the model that gives the verdicts. The last 30 s say
 * whether there is one, and the last 10 s say when it begins and ends.
 */
final class FibrillationEpisodes implements Stateful {
  /** It looks every 5 s. */
  static final int STRIDE_FRAMES = 10;

  private static final int SHORT_FRAMES = 20;
  private static final double SHORT_SECONDS = SHORT_FRAMES * Frame.SECONDS;

  /** An episode must last this long, by the usual definition. */
  private static final double LEAST_SECONDS = 30;

  /** It is suspected from the first probability of the last 10 s, until under the second. */
  private static final double BEGINS = 0.3;

  private static final double LAPSES = 0.02;

  /** It also ends under this probability of the last 30 s. */
  private static final double ENDS = 0.1;

  /** A suspicion may linger in frequent premature beats, so it dates an onset no further back. */
  private static final double MOST_BACKDATED_SECONDS = 45;

  private Fibrillation latest = Fibrillation.UNKNOWN;

  /** Since when the last 10 s have looked like it; NaN if they do not. */
  private double suspectedSeconds = Double.NaN;

  Fibrillation latest() {
    return latest;
  }

  /** Looks at a log, or at its stand-in if it cannot be read. */
  void look(RhythmLog log, @Nullable RhythmLog standIn) {
    if (!look(log) && standIn != null) {
      look(standIn);
    }
  }

  private boolean look(RhythmLog log) {
    double now = log.endSeconds();
    if (now - latest.judgedSeconds() > LEAST_SECONDS && !latest.isPresent()) {
      suspectedSeconds = Double.NaN;
    }
    if (log.frameCount() < SHORT_FRAMES) {
      return false;
    }
    if (Double.isNaN(suspectedSeconds) && log.isPlainlyNotFibrillating(SHORT_FRAMES)) {
      latest = new Fibrillation(now, Double.NaN, 0, false);
      return true;
    }
    RhythmLog.Odds lately = log.judge(SHORT_FRAMES);
    if (lately.likeliest() == Rhythm.UNREADABLE) {
      return false;
    }
    float recent = lately.of(Rhythm.ATRIAL_FIBRILLATION);
    if (recent < LAPSES) {
      suspectedSeconds = Double.NaN;
    } else if (recent > BEGINS && Double.isNaN(suspectedSeconds)) {
      suspectedSeconds = now - SHORT_SECONDS;
    }
    float whole =
        now - suspectedSeconds >= LEAST_SECONDS
            ? log.judge(log.frameCount()).of(Rhythm.ATRIAL_FIBRILLATION)
            : 0;
    boolean present = whole > (latest.isPresent() ? ENDS : Fibrillation.LIKELY);
    if (!present) {
      suspectedSeconds =
          latest.isPresent()
              ? Double.NaN
              : Math.max(suspectedSeconds, now - MOST_BACKDATED_SECONDS);
    }
    latest =
        new Fibrillation(
            now, present ? suspectedSeconds : Double.NaN, whole, !Double.isNaN(suspectedSeconds));
    return true;
  }

  @Override
  public void transfer(StateIo io) {
    latest = latest.transfer(io);
    suspectedSeconds = io.f64(suspectedSeconds);
  }
}
