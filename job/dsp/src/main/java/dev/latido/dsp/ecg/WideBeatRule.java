package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Tells by fixed limits of shape, width and timing whether a beat looks ventricular. */
final class WideBeatRule implements Stateful {
  /** A QRS that correlates less than this with the normal one comes from somewhere else. */
  private static final double FOREIGN = 0.78;

  /** One that is only somewhat unlike it must also be this many times as wide. */
  private static final double WIDENED = 1.12;

  /** One that is like it must be this much wider, and repeat the beat before. */
  private static final double MUCH_WIDENED = 1.25;

  private static final double REPEATED = 0.9;

  /**
   * A tachycardia that takes over from a heart in exercise is hardly early. Its QRS is this unlike
   * the normal one and repeats this well, which noise cannot explain.
   */
  private static final double UNRELATED = 0.5;

  private static final double EXACTLY_REPEATED = 0.95;

  /**
   * Widths are those of {@link Slopes#widthSeconds}. A narrow QRS went down the bundle branches.
   */
  private static final double NARROW_SECONDS = 0.075;

  /** A rhythm this wide and this fast is ventricular until its shape is seen at a slow rate. */
  private static final double WIDE_SECONDS = 0.11;

  private static final double RAPID_SECONDS = 0.5;
  private static final int CONDUCTED_BEATS = 5;

  /** A beat is early when its interval is under this share of the usual one. */
  private static final double EARLY = 0.88;

  /** Under this contrast in either band, noise alone can misshape a beat. */
  private static final double NOISE_CONTRAST = 3.3;

  private static final double USUAL_GAIN = 0.25;

  /**
   * What is known of a beat.
   *
   * @param contrast that of the worse band, in the lead where it is best
   */
  record Signs(
      double intervalSeconds,
      double likeNormal,
      double widthSeconds,
      double widening,
      int slowNormalBeats,
      double contrast) {
    private boolean isWideTachycardia() {
      return slowNormalBeats < CONDUCTED_BEATS
          && widthSeconds > WIDE_SECONDS
          && intervalSeconds < RAPID_SECONDS;
    }

    /** Whether the beat may be ventricular, and so is worth comparing with the one before. */
    boolean isSuspect() {
      return likeNormal < Beat.Form.PLAINLY_NORMAL
          || widening > MUCH_WIDENED
          || isWideTachycardia();
    }
  }

  /** Between normal beats. */
  private double usualSeconds = 0.8;

  private boolean lastWasVentricular;

  boolean isEarly(double intervalSeconds) {
    return intervalSeconds < EARLY * usualSeconds;
  }

  /** Judges the next beat. */
  boolean isWide(Signs signs, double likePrevious, boolean paced) {
    boolean misshapen =
        signs.likeNormal < FOREIGN
            || (signs.likeNormal < Beat.Form.PLAINLY_NORMAL && signs.widening > WIDENED)
            || (signs.widening > MUCH_WIDENED && likePrevious > REPEATED);
    boolean takesOver =
        signs.likeNormal < UNRELATED
            && signs.widening > WIDENED
            && likePrevious > EXACTLY_REPEATED
            && signs.intervalSeconds < RAPID_SECONDS;
    boolean excused =
        !isEarly(signs.intervalSeconds)
            && !takesOver
            && (signs.contrast < NOISE_CONTRAST
                || (!lastWasVentricular && likePrevious > REPEATED));
    boolean ventricular =
        !paced
            && (signs.isWideTachycardia()
                || (misshapen && signs.widthSeconds > NARROW_SECONDS && !excused));
    if (!ventricular
        && !lastWasVentricular
        && signs.intervalSeconds < RhythmModel.LONGEST_SECONDS) {
      usualSeconds += USUAL_GAIN * (signs.intervalSeconds - usualSeconds);
    }
    lastWasVentricular = ventricular;
    return ventricular;
  }

  @Override
  public void transfer(StateIo io) {
    usualSeconds = io.f64(usualSeconds);
    lastWasVentricular = io.bool(lastWasVentricular);
  }
}
