package dev.latido.dsp.history;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.motion.MotionFrame;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a patient's three streams found lately, on one timeline. It advances in ticks of {@link
 * Frame#SECONDS}, and skips the ticks in which no stream has samples. Stages that combine streams
 * read it once a tick.
 */
public final class History implements Stateful {
  public static final double EVENT_SECONDS = 16;
  public static final double FRAME_SECONDS = 10;

  private final Recent<Beat> beats = new Recent<>(EVENT_SECONDS, Beat.BLANK, Beat::transfer);
  private final Recent<Pulse> pulses = new Recent<>(EVENT_SECONDS, Pulse.BLANK, Pulse::transfer);
  private final Recent<EcgFrame> ecg =
      new Recent<>(FRAME_SECONDS, EcgFrame.BLANK, EcgFrame::transfer);
  private final Recent<PpgFrame> ppg =
      new Recent<>(FRAME_SECONDS, PpgFrame.BLANK, PpgFrame::transfer);
  private final Recent<MotionFrame> motion =
      new Recent<>(FRAME_SECONDS, MotionFrame.BLANK, MotionFrame::transfer);
  private final List<Recent<?>> all = List.of(beats, pulses, ecg, ppg, motion);
  private double nowSeconds;

  /** Keeps a beat, pulse or frame. Other results are ignored. */
  public void add(Result result) {
    if (result instanceof EcgFrame frame) {
      ecg.add(frame);
    } else if (result instanceof PpgFrame frame) {
      ppg.add(frame);
    } else if (result instanceof MotionFrame frame) {
      motion.add(frame);
    } else if (result instanceof Beat beat) {
      beats.add(beat);
    } else if (result instanceof Pulse pulse) {
      pulses.add(pulse);
    }
  }

  public void advanceTo(double seconds) {
    nowSeconds = seconds;
    for (Recent<?> recent : all) {
      recent.advanceTo(seconds);
    }
  }

  public double nowSeconds() {
    return nowSeconds;
  }

  public Recent<Beat> beats() {
    return beats;
  }

  public Recent<Pulse> pulses() {
    return pulses;
  }

  public Recent<EcgFrame> ecg() {
    return ecg;
  }

  public Recent<PpgFrame> ppg() {
    return ppg;
  }

  public Recent<MotionFrame> motion() {
    return motion;
  }

  /** The latest of {@code frames}, or null if that stream has no samples now. */
  public <T extends Frame> @Nullable T current(Recent<T> frames) {
    T last = frames.last();
    return last != null && nowSeconds - last.timeSeconds() < 1.5 * Frame.SECONDS ? last : null;
  }

  @Override
  public void transfer(StateIo io) {
    nowSeconds = io.f64(nowSeconds);
    for (Recent<?> recent : all) {
      recent.transfer(io);
    }
  }
}
