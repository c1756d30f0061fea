package dev.latido.dsp.alarm;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.history.Events;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * What the ECG or the PPG says of the heart, in the same terms for both, so that a rule can set one
 * against the other. A beat here is a QRS or a pulse.
 */
final class HeartSignal implements Stateful {
  /** A beat or a signal of this quality can be relied on. */
  static final double GOOD_QUALITY = 0.7;

  /** Between good and doubtful. */
  static final double FAIR_QUALITY = 0.5;

  /** Under this quality it may be noise. */
  static final double DOUBTFUL_QUALITY = 0.3;

  /** A clipped signal still serves while it yields beats this often. */
  private static final double CLIPPED_BEAT_SECONDS = 2.5;

  /** A heart that was seen for this long is still there when its stream starts anew. */
  private static final double KNOWN_HEART_SECONDS = 20;

  private static final History NOTHING = new History();

  private final boolean ofEcg;

  /** The last moment at which the stream was absent or could not have shown a beat. */
  private double blindSeconds = Double.NaN;

  private double frameSeconds = Double.NaN;
  private double beatSeconds = Double.NEGATIVE_INFINITY;

  /** For how long the ECG has been on a heart, counted up to {@link #KNOWN_HEART_SECONDS}. */
  private double heartSeconds;

  /** As of the latest tick. */
  private transient boolean onHeart;

  private SignalStatus status = SignalStatus.MISSING;
  private float quality;
  private boolean flowing;

  private double nowSeconds;
  private Events<?> beats;
  private SignalFrames<?> frames;

  private HeartSignal(boolean ofEcg) {
    this.ofEcg = ofEcg;
    beats = beatsOf(NOTHING);
    frames = framesOf(NOTHING);
  }

  static HeartSignal ofEcg() {
    return new HeartSignal(true);
  }

  static HeartSignal ofPpg() {
    return new HeartSignal(false);
  }

  private Events<?> beatsOf(History history) {
    return ofEcg ? history.beats() : history.pulses();
  }

  private SignalFrames<?> framesOf(History history) {
    return ofEcg ? history.ecg() : history.ppg();
  }

  /** Catches up with a tick. */
  void observe(History history) {
    nowSeconds = history.nowSeconds();
    if (beats != beatsOf(history)) {
      beats = beatsOf(history);
      frames = framesOf(history);
    }
    flowing = history.isFlowing(frames);
    int last = frames.size() - 1;
    status = flowing ? frames.status(last) : SignalStatus.MISSING;
    quality = flowing ? frames.quality(last) : 0;
    if (flowing) {
      if (!(frames.time(last) - frameSeconds < 2.5 * Frame.SECONDS)) {
        blindSeconds = frames.time(last) - Frame.SECONDS;
      }
      frameSeconds = frames.time(last);
    }
    EcgFrame frame = ofEcg ? history.current(history.ecg()) : null;
    onHeart = frame == null || frame.onHeart();
    if (frame != null && onHeart) {
      heartSeconds = Math.min(KNOWN_HEART_SECONDS, heartSeconds + Frame.SECONDS);
    }
    beatSeconds = count() == 0 ? beatSeconds : beats.time(count() - 1);
    // A flat PPG is how it shows a stopped heart, while a flat ECG is a sensor that is off.
    if (!isLive() && (ofEcg || status != SignalStatus.FLAT)) {
      blindSeconds = nowSeconds;
    }
  }

  Events<?> beats() {
    return beats;
  }

  boolean isFlowing() {
    return flowing;
  }

  SignalStatus status() {
    return status;
  }

  float quality() {
    return quality;
  }

  /** Whether there is a signal that varies, however noisy. */
  boolean isLive() {
    return status == SignalStatus.USABLE
        || status == SignalStatus.NOISY
        || (status == SignalStatus.CLIPPED && beatWithin(CLIPPED_BEAT_SECONDS));
  }

  /** Whether its beats, or the lack of them, are a heart's. An ECG must first have shown one. */
  boolean isOnHeart() {
    return onHeart || (heartSeconds >= KNOWN_HEART_SECONDS && quality > 0);
  }

  int count() {
    return beats.size();
  }

  /** The last beat, or the moment since which one could have been seen if that is later. */
  double quietSince() {
    return Math.max(beatSeconds, blindSeconds);
  }

  /** For how long there has been no beat in a signal that could have shown one. */
  double quietSeconds() {
    return flowing ? Math.max(0, frameSeconds - quietSince()) : 0;
  }

  /** The length of the quiet that goes on, or of one that ended since the last tick if longer. */
  double pauseSeconds() {
    return Math.max(quietSeconds(), endedPauseSeconds());
  }

  /** When that quiet began. */
  double pauseSince() {
    double ended = endedPauseSeconds();
    return ended > quietSeconds() ? beats.time(beats.firstNew()) - ended : quietSince();
  }

  private double endedPauseSeconds() {
    int beat = beats.firstNew();
    return beat < count() && beats.time(beat) - beats.interval(beat) > blindSeconds
        ? beats.interval(beat)
        : 0;
  }

  boolean beatWithin(double seconds) {
    return nowSeconds - beatSeconds < seconds;
  }

  int goodBeatsSince(double seconds) {
    int good = 0;
    for (int beat = beats.firstAfter(seconds); beat < count(); beat++) {
      good += beats.quality(beat) > GOOD_QUALITY ? 1 : 0;
    }
    return good;
  }

  /** The mean quality of the frames after a moment; 0 if there are none. */
  double qualitySince(double seconds) {
    int first = frames.firstAfter(seconds);
    double sum = 0;
    for (int frame = first; frame < frames.size(); frame++) {
      sum += frames.quality(frame);
    }
    return sum / Math.max(1, frames.size() - first);
  }

  /** A wave's height from its lowest sample to its highest. */
  static float swing(float[] wave) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (float value : wave) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return high - low;
  }

  /** The last {@code intervals} intervals. */
  IntervalRun last(int intervals) {
    return IntervalRun.of(beats, count() - intervals, count());
  }

  /** The intervals that end after a moment. */
  IntervalRun since(double seconds) {
    return IntervalRun.of(beats, beats.firstAfter(seconds), count());
  }

  @Override
  public void transfer(StateIo io) {
    blindSeconds = io.f64(blindSeconds);
    frameSeconds = io.f64(frameSeconds);
    beatSeconds = io.f64(beatSeconds);
    if (io.version() >= 2) {
      heartSeconds = io.f64(heartSeconds);
    } else if (Double.isFinite(beatSeconds)) {
      heartSeconds = KNOWN_HEART_SECONDS;
    }
  }
}
