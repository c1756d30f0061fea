package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.History;
import dev.latido.dsp.vitals.Vitals;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** All that a rule may look at in one tick, and the questions by which signals check each other. */
@API(status = API.Status.STABLE)
public final class RuleContext {
  /** In a steady pulse the longest interval is less than this many times the shortest. */
  private static final double STEADY_UNEVENNESS = 1.4;

  /** A pulse under this share of the ECG's rate does not belong to the same beats. */
  private static final double SLOWER = 0.8;

  /** A pulse that was steady this long before an event, and stays so, was not touched by it. */
  private static final double PULSE_BEFORE_SECONDS = 2;

  private static final double ECG_BEFORE_SECONDS = 10;

  /** The mean quality of the beats in an ECG that is plain to read. */
  private static final double READABLE = 0.85;

  private final History history;
  private final @Nullable Vitals vitals;
  private final HeartSignal ecg;
  private final HeartSignal ppg;
  private final Exertion exertion;
  private final AlarmSettings settings;
  private final PatientAlerts alerts;
  private final List<Cue> cues;

  RuleContext(
      History history,
      @Nullable Vitals vitals,
      HeartSignal ecg,
      HeartSignal ppg,
      Exertion exertion,
      AlarmSettings settings,
      PatientAlerts alerts,
      List<Cue> cues) {
    this.history = history;
    this.vitals = vitals;
    this.ecg = ecg;
    this.ppg = ppg;
    this.exertion = exertion;
    this.settings = settings;
    this.alerts = alerts;
    this.cues = cues;
  }

  /** The beats and pulses of the last 16 s, and the frames of the last 10 s. */
  public History history() {
    return history;
  }

  /** The vital signs on an even second, and null on the ticks between. */
  public @Nullable Vitals vitals() {
    return vitals;
  }

  /** What the measures have told the rules since the last tick, oldest first. */
  public List<Cue> cues() {
    return cues;
  }

  public AlarmSettings settings() {
    return settings;
  }

  /** Whether an alert of this type is raised. */
  public boolean isOpen(String type) {
    return alerts.isOpen(type);
  }

  boolean isOpen(AlertType type) {
    return isOpen(type.name());
  }

  double silentAfterSeconds() {
    return alerts.profile().silentAfterSeconds();
  }

  HeartSignal ecg() {
    return ecg;
  }

  HeartSignal ppg() {
    return ppg;
  }

  Exertion exertion() {
    return exertion;
  }

  /** The time of this tick, in seconds on the patient's timeline. */
  public double now() {
    return history.nowSeconds();
  }

  /** The patient's own limit, or else that of the settings. */
  public double limit(Limit limit) {
    return alerts.profile().limit(limit, settings);
  }

  /** The limit in force, raised by as much as the patient's exercise explains. */
  double limitInExercise(Limit limit) {
    return switch (limit) {
      case HEART_RATE_HIGH_BPM, EXTREME_TACHYCARDIA_BPM ->
          exertion.heartLimit(limit(limit), settings);
      case BREATHING_HIGH_PER_MIN -> exertion.breathingLimit(limit(limit));
      default -> limit(limit);
    };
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

  /**
   * Whether good pulses have come evenly since a moment, and still do. In exercise they may be
   * steps.
   */
  boolean hasSteadyPulse(double sinceSeconds) {
    IntervalRun run = ppg.since(sinceSeconds);
    return !exertion.isActive()
        && run.intervals() >= 2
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
  public boolean hasArrest() {
    return isOpen(AlertType.ASYSTOLE) || isOpen(AlertType.VENTRICULAR_FIBRILLATION);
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
  public boolean movedWithin(double seconds) {
    return history.motion().movedAfter(now() - seconds);
  }
}
