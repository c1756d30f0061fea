package dev.latido.dsp.vitals;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.EcgFrames;
import dev.latido.dsp.history.History;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.SignalStatus;

/** The heart rate from the ECG, and its fusion with the pulse rate. */
public final class HeartRate {
  /** A rate needs this much usable ECG in its window, which also outlasts a detector's learning. */
  private static final double LEAST_USABLE_SECONDS = 4;

  /** Two rates closer than this share are the same rate, measured twice. */
  private static final double AGREEMENT = 0.1;

  /** A weak beat makes no pulse, so the PPG overrules the ECG only when it is this much better. */
  private static final double ECG_PREFERENCE = 0.25;

  private HeartRate() {}

  /** The mean rate of the intervals that end in the last 8 s, in usable signal. */
  public static Reading fromEcg(History history) {
    EcgFrames frames = history.ecg();
    EcgFrame current = history.current(frames);
    if (current == null) {
      return Reading.ABSENT;
    }
    double start = history.nowSeconds() - Vitals.RATE_WINDOW_SECONDS;
    int first = frames.firstAfter(start);
    int usable = 0;
    double quality = 0;
    for (int i = first; i < frames.size(); i++) {
      usable += frames.status(i) == SignalStatus.USABLE ? 1 : 0;
      quality += frames.quality(i);
    }
    int seen = frames.size() - first;
    if (usable * Frame.SECONDS < LEAST_USABLE_SECONDS) {
      boolean young = seen * Frame.SECONDS < LEAST_USABLE_SECONDS;
      return Reading.withheld(young ? Reason.LEARNING : reasonOf(current.status()));
    }
    if (!current.onHeart()) {
      return Reading.withheld(Reason.TOO_FEW_BEATS);
    }
    double bpm = meanRateBpm(history, start, current.status() == SignalStatus.USABLE);
    return Double.isNaN(bpm)
        ? Reading.withheld(Reason.TOO_FEW_BEATS)
        : Reading.of(bpm, quality / seen);
  }

  /** Weighs two rates that agree by their qualities, and otherwise takes the better one. */
  public static Reading fuse(Reading ecg, Reading pulse) {
    if (!ecg.isPresent()) {
      return pulse.isPresent() || ecg.reason() == Reason.NO_SIGNAL ? pulse : ecg;
    }
    if (!pulse.isPresent()) {
      return ecg;
    }
    if (Math.abs(ecg.value() - pulse.value()) > AGREEMENT * ecg.value()) {
      return pulse.quality() > ecg.quality() + ECG_PREFERENCE
          ? Reading.of(pulse.value(), pulse.quality() * (1 - ecg.quality() / 2))
          : Reading.of(ecg.value(), ecg.quality() * (1 - pulse.quality() / 2));
    }
    double ecgWeight = fourthPower(ecg.quality() + ECG_PREFERENCE);
    double pulseWeight = fourthPower(pulse.quality());
    return Reading.of(
        (ecgWeight * ecg.value() + pulseWeight * pulse.value()) / (ecgWeight + pulseWeight),
        Math.max(ecg.quality(), pulse.quality()));
  }

  private static double fourthPower(double value) {
    return value * value * value * value;
  }

  private static double meanRateBpm(History history, double startSeconds, boolean usableNow) {
    Beats beats = history.beats();
    int intervals = 0;
    double seconds = 0;
    EcgFrames frames = history.ecg();
    int frame = Math.max(0, frames.firstAfter(startSeconds) - 1);
    for (int i = beats.firstAfter(startSeconds); i < beats.size(); i++) {
      while (frame < frames.size() - 1 && !frames.isAfter(frame, beats.time(i))) {
        frame++;
      }
      if (!Double.isNaN(beats.interval(i)) && frames.status(frame) == SignalStatus.USABLE) {
        intervals++;
        seconds += beats.interval(i);
      }
    }
    if (intervals < 2) {
      return Double.NaN;
    }
    // An interval that is still open, and already twice the usual one, is a pause that counts.
    double open = history.nowSeconds() - beats.time(beats.size() - 1);
    boolean pause = usableNow && open > 2 * seconds / intervals;
    return pause ? 60 * (intervals + 1) / (seconds + open) : 60 * intervals / seconds;
  }

  private static Reason reasonOf(SignalStatus status) {
    return switch (status) {
      case USABLE, NOISY -> Reason.POOR_SIGNAL;
      case CLIPPED -> Reason.CLIPPING;
      case FLAT -> Reason.SENSOR_OFF;
      case MISSING -> Reason.NO_SIGNAL;
    };
  }
}
