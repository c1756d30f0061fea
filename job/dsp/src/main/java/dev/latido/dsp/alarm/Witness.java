package dev.latido.dsp.alarm;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * What the ECG or the PPG says of the heart, in the same terms for both, so that a rule can set one
 * against the other. A beat here is a QRS or a pulse.
 */
abstract class Witness implements Stateful {
  /** A beat or a signal of this quality can be relied on. */
  static final double GOOD_QUALITY = 0.7;

  /** Between good and doubtful. */
  static final double FAIR_QUALITY = 0.5;

  /** Under this quality it may be noise. */
  static final double DOUBTFUL_QUALITY = 0.3;

  /** A clipped signal still serves while it yields beats this often. */
  private static final double CLIPPED_BEAT_SECONDS = 2.5;

  /** The last moment at which the stream was absent or could not have shown a beat. */
  private double blindSeconds = Double.NaN;

  private double frameSeconds = Double.NaN;
  private double beatSeconds = Double.NEGATIVE_INFINITY;
  private SignalStatus status = SignalStatus.MISSING;
  private float quality;
  private boolean flowing;

  History history = new History();

  static Witness ofEcg() {
    return new Ecg();
  }

  static Witness ofPpg() {
    return new Ppg();
  }

  abstract Recent<? extends Result> beats();

  abstract Recent<? extends Frame> frames();

  /** Since the beat before; NaN across dead signal. */
  abstract double interval(int beat);

  abstract float beatQuality(int beat);

  abstract SignalStatus frameStatus(int frame);

  abstract float frameQuality(int frame);

  /** Whether a flat signal is how it shows a stopped heart, rather than a sensor that is off. */
  abstract boolean isFlatWithoutBeats();

  /** Catches up with a tick. */
  final void observe(History latest) {
    history = latest;
    double now = latest.nowSeconds();
    Frame frame = latest.current(frames());
    flowing = frame != null;
    status = flowing ? frameStatus(frames().size() - 1) : SignalStatus.MISSING;
    quality = flowing ? frameQuality(frames().size() - 1) : 0;
    if (frame != null) {
      if (!(frame.timeSeconds() - frameSeconds < 2.5 * Frame.SECONDS)) {
        blindSeconds = frame.timeSeconds() - Frame.SECONDS;
      }
      frameSeconds = frame.timeSeconds();
    }
    Result beat = beats().last();
    beatSeconds = beat == null ? beatSeconds : beat.timeSeconds();
    if (!isLive() && !(status == SignalStatus.FLAT && isFlatWithoutBeats())) {
      blindSeconds = now;
    }
  }

  final boolean isFlowing() {
    return flowing;
  }

  final SignalStatus status() {
    return status;
  }

  final float quality() {
    return quality;
  }

  /** Whether there is a signal that varies, however noisy. */
  final boolean isLive() {
    return status == SignalStatus.USABLE
        || status == SignalStatus.NOISY
        || (status == SignalStatus.CLIPPED && beatWithin(CLIPPED_BEAT_SECONDS));
  }

  final int count() {
    return beats().size();
  }

  final double time(int beat) {
    return beats().get(beat).timeSeconds();
  }

  /** The last beat, or the moment since which one could have been seen if that is later. */
  final double quietSince() {
    return Math.max(beatSeconds, blindSeconds);
  }

  /** For how long there has been no beat in a signal that could have shown one. */
  final double quietSeconds() {
    return flowing ? Math.max(0, frameSeconds - quietSince()) : 0;
  }

  final boolean beatWithin(double seconds) {
    return history.nowSeconds() - beatSeconds < seconds;
  }

  final int goodBeatsSince(double seconds) {
    int good = 0;
    for (int beat = beats().firstAfter(seconds); beat < count(); beat++) {
      good += beatQuality(beat) > GOOD_QUALITY ? 1 : 0;
    }
    return good;
  }

  /** The mean quality of the frames after a moment; 0 if there are none. */
  final double qualitySince(double seconds) {
    int first = frames().firstAfter(seconds);
    double sum = 0;
    for (int frame = first; frame < frames().size(); frame++) {
      sum += frameQuality(frame);
    }
    return sum / Math.max(1, frames().size() - first);
  }

  /** The last {@code intervals} intervals. */
  final Run last(int intervals) {
    return Run.of(this, count() - intervals, count());
  }

  /** The intervals that end after a moment. */
  final Run since(double seconds) {
    return Run.of(this, beats().firstAfter(seconds), count());
  }

  @Override
  public final void transfer(StateIo io) {
    blindSeconds = io.f64(blindSeconds);
    frameSeconds = io.f64(frameSeconds);
    beatSeconds = io.f64(beatSeconds);
  }

  private static final class Ecg extends Witness {
    @Override
    boolean isFlatWithoutBeats() {
      return false;
    }

    @Override
    Recent<Beat> beats() {
      return history.beats();
    }

    @Override
    Recent<EcgFrame> frames() {
      return history.ecg();
    }

    @Override
    double interval(int beat) {
      return beats().get(beat).rrSeconds();
    }

    @Override
    float beatQuality(int beat) {
      return beats().get(beat).quality();
    }

    @Override
    SignalStatus frameStatus(int frame) {
      return frames().get(frame).status();
    }

    @Override
    float frameQuality(int frame) {
      return frames().get(frame).quality();
    }
  }

  private static final class Ppg extends Witness {
    @Override
    boolean isFlatWithoutBeats() {
      return true;
    }

    @Override
    Recent<Pulse> beats() {
      return history.pulses();
    }

    @Override
    Recent<PpgFrame> frames() {
      return history.ppg();
    }

    @Override
    double interval(int beat) {
      return beats().get(beat).ppSeconds();
    }

    @Override
    float beatQuality(int beat) {
      return beats().get(beat).quality();
    }

    @Override
    SignalStatus frameStatus(int frame) {
      return frames().get(frame).status();
    }

    @Override
    float frameQuality(int frame) {
      return frames().get(frame).quality();
    }
  }
}
