package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.state.StateIo;

/**
 * A long run of fast beats from above the ventricles. Once under way such a run looks like any fast
 * rhythm, so only its first beats must be labelled; it lasts while the rate stays up.
 */
final class SupraventricularRunRule implements Rule {
  private static final int LABELLED_BEATS = 3;
  private static final double LONGEST_INTERVAL_SECONDS = 60 / 100.0;

  /** A sinus rhythm never speeds up from one interval to this share of it. */
  private static final double SUDDEN = 0.85;

  /** The run is over at an interval this many times its mean. */
  private static final double SLOWING = 1.25;

  private int beats;
  private double startSeconds;
  private double lastSeconds;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    Beats all = context.history().beats();
    for (int i = all.firstNew(); i < all.size(); i++) {
      if (continues(all, i)) {
        startSeconds = beats++ == 0 ? all.time(i) - all.interval(i) : startSeconds;
        lastSeconds = all.time(i);
      } else {
        beats = 0;
      }
    }
    if (!context.ecg().isLive()) {
      return Finding.UNKNOWN;
    }
    // The graver alert says it all, and fibrillation is no run.
    boolean explained =
        context.isOpen(AlertType.EXTREME_TACHYCARDIA)
            || context.history().fibrillation().isPresent();
    if (beats < context.settings().supraventricularRunBeats()
        || context.now() - lastSeconds > 2 * LONGEST_INTERVAL_SECONDS
        || explained) {
      return Finding.ABSENT;
    }
    return Finding.present(
        startSeconds,
        beats,
        context.settings().supraventricularRunBeats(),
        "{beats}",
        context.ecg().quality());
  }

  private boolean continues(Beats all, int i) {
    double interval = all.interval(i);
    return interval < LONGEST_INTERVAL_SECONDS
        && all.quality(i) > HeartSignal.DOUBTFUL_QUALITY
        && !all.isVentricular(i)
        && (beats > 0 || (i > 0 && interval < SUDDEN * all.interval(i - 1)))
        && (all.isSupraventricular(i)
            || (beats >= LABELLED_BEATS
                && interval < SLOWING * (lastSeconds - startSeconds) / beats));
  }

  @Override
  public void transfer(StateIo io) {
    beats = io.i32(beats);
    startSeconds = io.f64(startSeconds);
    lastSeconds = io.f64(lastSeconds);
  }
}
