package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.MotionFrames;
import dev.latido.dsp.vitals.Vitals;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that a rule may look at in one tick, and the questions by which the signals check each other.
 *
 * @param vitals present on even seconds
 * @param open whether an alert of a type is raised
 */
record RuleContext(
    History history,
    @Nullable Vitals vitals,
    HeartSignal ecg,
    HeartSignal ppg,
    AlarmSettings settings,
    AlarmProfile profile,
    Predicate<AlertType> open) {
  /** In a steady pulse the longest interval is less than this many times the shortest. */
  private static final double STEADY_UNEVENNESS = 1.4;

  /** A pulse under this share of the ECG's rate does not belong to the same beats. */
  private static final double SLOWER = 0.8;

  /** A pulse that was steady this long before an event, and stays so, was not touched by it. */
  private static final double PULSE_BEFORE_SECONDS = 2;

  private static final double ECG_BEFORE_SECONDS = 10;

  /** The mean quality of the beats in an ECG that is plain to read. */
  private static final double READABLE = 0.85;

  double now() {
    return history.nowSeconds();
  }

  double limit(Limit limit) {
    return profile.limit(limit, settings);
  }

  /** A signal, and its last intervals. */
  record SignalRun(HeartSignal signal, IntervalRun run) {}

  /** The ECG's, unless it is dead, or its last intervals are doubtful and the PPG's are good. */
  SignalRun bestIntervals(int intervals) {
    if (!ecg.isLive()) {
      return new SignalRun(ppg, ppg.last(intervals));
    }
    IntervalRun beats = ecg.last(intervals);
    boolean doubtful =
        beats.quality() < HeartSignal.FAIR_QUALITY || !ecg.beatWithin(settings.asystoleSeconds());
    IntervalRun pulses = doubtful && ppg.isLive() ? ppg.last(intervals) : IntervalRun.NONE;
    return pulses.quality() > HeartSignal.GOOD_QUALITY
        ? new SignalRun(ppg, pulses)
        : new SignalRun(ecg, beats);
  }

  /** Whether good pulses have come evenly since a moment, and still do. */
  boolean hasSteadyPulse(double sinceSeconds) {
    IntervalRun run = ppg.since(sinceSeconds);
    return run.intervals() >= 2
        && run.quality() > HeartSignal.GOOD_QUALITY
        && run.unevenness() < STEADY_UNEVENNESS
        && ppg.quietSeconds() < STEADY_UNEVENNESS * run.longestSeconds();
  }

  /** Whether the pulse kept its own slower pace through what looks like a fast rhythm. */
  boolean pulseBelies(double rateBpm, double onsetSeconds) {
    double since = onsetSeconds - PULSE_BEFORE_SECONDS;
    return hasSteadyPulse(since) && ppg.since(since).rateBpm() < SLOWER * rateBpm;
  }

  /** Whether an alert says that the heart has stopped pumping. */
  boolean hasArrest() {
    return open.test(AlertType.ASYSTOLE) || open.test(AlertType.VENTRICULAR_FIBRILLATION);
  }

  boolean hasNormalBeatBetween(double fromSeconds, double toSeconds) {
    Beats beats = history.beats();
    for (int i = beats.firstAfter(toSeconds) - 1; i >= 0 && beats.isAfter(i, fromSeconds); i--) {
      if (beats.isPlainlyNormal(i)) {
        return true;
      }
    }
    return false;
  }

  int normalBeatsSince(double seconds) {
    Beats beats = history.beats();
    int normal = 0;
    for (int i = beats.firstAfter(seconds); i < beats.size(); i++) {
      normal += beats.isPlainlyNormal(i) ? 1 : 0;
    }
    return normal;
  }

  /** Whether the patient was at rest, and any beats were plain, in the seconds before a moment. */
  boolean wasReadableBefore(double seconds) {
    int from = ecg.beats().firstAfter(seconds - ECG_BEFORE_SECONDS);
    int to = ecg.beats().firstAfter(seconds - 0.1);
    double quality = 0;
    for (int beat = from; beat < to; beat++) {
      quality += ecg.beats().quality(beat);
    }
    return quality >= READABLE * (to - from) && !movedWithin(now() - seconds);
  }

  /** Whether the accelerometer has shown motion in the last {@code seconds}. */
  boolean movedWithin(double seconds) {
    MotionFrames frames = history.motion();
    for (int i = frames.firstAfter(now() - seconds); i < frames.size(); i++) {
      if (frames.moving(i)) {
        return true;
      }
    }
    return false;
  }
}
