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
  /**
   * The last moment at which the stream was absent, missing or clipped, and the last it was flat.
   */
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
    if (status == SignalStatus.MISSING || status == SignalStatus.CLIPPED) {
      blindSeconds = now;
    }
    Result beat = beats().last();
    beatSeconds = beat == null ? beatSeconds : beat.timeSeconds();
  }

  final boolean isFlowing() {
    return flowing;
  }

  /** The time of the stream's latest frame; NaN if it has had none. */
  final double frameSeconds() {
    return frameSeconds;
  }

  final SignalStatus status() {
    return status;
  }

  final float quality() {
    return quality;
  }

  /** Whether there is a signal that varies, however noisy. */
  final boolean isLive() {
    return status == SignalStatus.USABLE || status == SignalStatus.NOISY;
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

  /** The intervals that end in a stretch of time. */
  final Run between(double fromSeconds, double toSeconds) {
    return Run.of(this, beats().firstAfter(fromSeconds), beats().firstAfter(toSeconds));
  }

  @Override
  public final void transfer(StateIo io) {
    blindSeconds = io.f64(blindSeconds);
    frameSeconds = io.f64(frameSeconds);
    beatSeconds = io.f64(beatSeconds);
  }

  private static final class Ecg extends Witness {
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
