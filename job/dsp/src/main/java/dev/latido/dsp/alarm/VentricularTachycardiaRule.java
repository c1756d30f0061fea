package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.signal.Frame;
import java.util.Arrays;

/**
 * Five ventricular beats in a row at over 100 a minute, or a wave that swings as evenly where
 * single beats cannot be told apart. A run that starts in a readable ECG is readily believed. One
 * that starts in noise or motion must repeat itself closely, which artefacts seldom do.
 */
final class VentricularTachycardiaRule implements Rule {
  private static final int BEATS = 5;

  /**
   * Steps misshape a few beats at a time, so in exercise a run must be longer, and of good beats.
   */
  private static final int BEATS_IN_EXERCISE = 10;

  private static final double RATE_BPM = 100;

  private static final double MARGIN_BPM = 10;

  /** A run is reconsidered for this long, since its effect on the pulse comes late. */
  private static final double RECENT_SECONDS = 2;

  /** A fusion beat is less like the normal one than this. */
  private static final double FUSION_LIKENESS = 0.95;

  /** The mean likeness of each beat to the one before. */
  private static final double LEAST_LIKENESS = 0.55;

  private static final double LEAST_LIKENESS_IN_NOISE = 0.8;

  /** Holds five beats from 120 a minute up; slower beats are easy to tell apart. */
  private static final double WAVE_SECONDS = 2;

  private static final double WAVE_SLOWEST_HZ = (BEATS - 1) / WAVE_SECONDS;
  private static final double WAVE_FASTEST_HZ = 6;
  private static final double WAVE_MILLIVOLTS = 0.3;

  /** A wave with this many clear, fast ventricular beats in or just before it may be uneven. */
  private static final int CORROBORATING_BEATS = 2;

  private static final double CORROBORATING_SECONDS = 3;
  private static final double LEAST_PERIODICITY_WITH_BEATS = 0.35;
  private static final double LEAST_PERIODICITY = 0.6;
  private static final double LEAST_PERIODICITY_IN_NOISE = 0.75;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (!context.ecg().isLive()) {
      return Finding.UNKNOWN;
    }
    if (context.isOpen(AlertType.VENTRICULAR_FIBRILLATION)) {
      return Finding.ABSENT;
    }
    Beats beats = context.history().beats();
    int count = context.exertion().isActive() && !open ? BEATS_IN_EXERCISE : BEATS;
    int first = Math.max(count - 1, beats.firstAfter(context.now() - RECENT_SECONDS));
    for (int last = first; last < beats.size(); last++) {
      Finding finding = judgeBeats(context, last - count + 1, count, open);
      if (finding instanceof Finding.Present) {
        return finding;
      }
    }
    // A short run fills the window for less than a tick, so the window moves in half ticks.
    Finding finding = judgeWave(context, 0, open);
    return finding instanceof Finding.Present
        ? finding
        : judgeWave(context, Frame.SECONDS / 2, open);
  }

  /** One beat of a run may be a fusion beat, and one interval may hide a beat that was missed. */
  private static Finding judgeBeats(RuleContext context, int first, int count, boolean open) {
    Beats beats = context.history().beats();
    int ventricular = 0;
    for (int i = first; i < first + count; i++) {
      if (!beats.isVentricular(i) && !mayBeFusion(beats, i)) {
        return Finding.ABSENT;
      }
      ventricular += beats.isVentricular(i) ? 1 : 0;
    }
    IntervalRun run = IntervalRun.of(beats, first + 1, first + count);
    if (ventricular < count - 1 || run.intervals() == 0) {
      return Finding.ABSENT;
    }
    double[] intervals = new double[count - 1];
    double likeness = 0;
    for (int i = 0; i < intervals.length; i++) {
      intervals[i] = beats.interval(first + 1 + i);
      float likePrevious = beats.likePrevious(first + 1 + i);
      likeness += (Float.isNaN(likePrevious) ? LEAST_LIKENESS : likePrevious) / intervals.length;
    }
    Arrays.sort(intervals);
    double rateBpm = 60 / intervals[intervals.length - 2];
    boolean believed = open || context.wasReadableBefore(run.startSeconds());
    boolean holds =
        rateBpm > RATE_BPM - (open ? MARGIN_BPM : 0)
            && run.longestSeconds() < 2 * 60 / RATE_BPM
            && !(likeness < (believed ? LEAST_LIKENESS : LEAST_LIKENESS_IN_NOISE))
            && (count == BEATS || run.quality() > HeartSignal.GOOD_QUALITY)
            && !context.pulseBelies(rateBpm, run.startSeconds());
    return holds
        ? Finding.present(run.startSeconds(), rateBpm, RATE_BPM, "/min", run.quality())
        : Finding.ABSENT;
  }

  private static double leastPeriodicity(RuleContext context, double fromSeconds, boolean open) {
    if (!open && !context.wasReadableBefore(fromSeconds)) {
      return LEAST_PERIODICITY_IN_NOISE;
    }
    Beats beats = context.history().beats();
    int clear = 0;
    for (int i = beats.firstAfter(context.now() - CORROBORATING_SECONDS); i < beats.size(); i++) {
      clear +=
          beats.isVentricular(i)
                  && beats.quality(i) > HeartSignal.DOUBTFUL_QUALITY
                  && beats.interval(i) < 60 / RATE_BPM
              ? 1
              : 0;
    }
    return clear >= CORROBORATING_BEATS ? LEAST_PERIODICITY_WITH_BEATS : LEAST_PERIODICITY;
  }

  private static boolean mayBeFusion(Beats beats, int i) {
    return beats.likeNormal(i) < FUSION_LIKENESS && beats.interval(i) < 60 / RATE_BPM;
  }

  private static Finding judgeWave(RuleContext context, double agoSeconds, boolean open) {
    double from = context.now() - agoSeconds - WAVE_SECONDS;
    if (context.hasNormalBeatBetween(from, from + WAVE_SECONDS)) {
      return Finding.ABSENT;
    }
    Oscillation wave = Oscillation.of(context.history(), WAVE_SECONDS, agoSeconds);

    boolean holds =
        wave.isSwinging(WAVE_SLOWEST_HZ, WAVE_FASTEST_HZ, WAVE_MILLIVOLTS)
            && wave.periodicity() > leastPeriodicity(context, from, open)
            && !context.pulseBelies(60 * wave.rateHz(), from)
            && (open || !context.movedWithin(WAVE_SECONDS));
    return holds
        ? Finding.present(from, 60 * wave.rateHz(), RATE_BPM, "/min", wave.periodicity())
        : Finding.ABSENT;
  }
}
