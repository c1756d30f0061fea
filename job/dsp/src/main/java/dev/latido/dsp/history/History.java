package dev.latido.dsp.history;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.motion.MotionFrame;
import dev.latido.dsp.oximetry.Saturation;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalFrame;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What a patient's three streams found lately, on one timeline. It advances in ticks of {@link
 * Frame#SECONDS}, and skips the ticks in which no stream has samples. Stages that combine streams
 * read it once a tick.
 */
@API(status = API.Status.STABLE)
public final class History implements Stateful {
  static final double FRAME_SECONDS_KEPT = 10;

  private final Beats beats = new Beats();
  private final Pulses pulses = new Pulses();
  private final EcgFrames ecg = new EcgFrames();
  private final PpgFrames ppg = new PpgFrames();
  private final MotionFrames motion = new MotionFrames();
  private final Recent<?>[] all = {beats, pulses, ecg, ppg, motion};

  /** Those of another device than the pulse's, from when one first gives the SpO2. */
  private @Nullable PpgFrames oximeter;

  private double nowSeconds;

  /** Noted anew in each tick. */
  private transient Fibrillation fibrillation = Fibrillation.UNKNOWN;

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

  /** Keeps a frame of the PPG that gives the SpO2, where another gives the pulse. */
  public void addOximeter(PpgFrame frame) {
    if (oximeter == null) {
      oximeter = new PpgFrames();
    }
    oximeter.add(frame);
  }

  /** The latest saturation, from whichever PPG gives it. */
  public Saturation saturation() {
    PpgFrame frame = oximeter != null && isFlowing(oximeter) ? oximeter.last() : current(ppg);
    return frame == null ? Saturation.ABSENT : frame.saturation();
  }

  public void advanceTo(double seconds) {
    nowSeconds = seconds;
    if (oximeter != null) {
      oximeter.advanceTo(seconds);
    }
    for (Recent<?> recent : all) {
      recent.advanceTo(seconds);
    }
  }

  public double nowSeconds() {
    return nowSeconds;
  }

  @API(status = API.Status.INTERNAL)
  public void note(Fibrillation latest) {
    fibrillation = latest;
  }

  @API(status = API.Status.INTERNAL)
  public Fibrillation fibrillation() {
    return fibrillation;
  }

  public Beats beats() {
    return beats;
  }

  public Pulses pulses() {
    return pulses;
  }

  public EcgFrames ecg() {
    return ecg;
  }

  public PpgFrames ppg() {
    return ppg;
  }

  public MotionFrames motion() {
    return motion;
  }

  /** The latest of {@code frames}, or null if that stream has no samples now. */
  public <T extends SignalFrame> @Nullable T current(SignalFrames<T> frames) {
    return isFlowing(frames) ? frames.last() : null;
  }

  /** Whether a stream has samples now. */
  public boolean isFlowing(Recent<? extends Frame> frames) {
    return frames.size() > 0 && nowSeconds - frames.time(frames.size() - 1) < 1.5 * Frame.SECONDS;
  }

  @Override
  public void transfer(StateIo io) {
    nowSeconds = io.f64(nowSeconds);
    for (Recent<?> recent : all) {
      recent.transfer(io);
    }
    if (io.version() > 1) {
      oximeter = io.optional(oximeter, PpgFrames::new);
    }
  }
}
