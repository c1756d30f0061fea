package dev.latido.dsp.patient;

import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.history.Fibrillation;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.rhythm.RhythmAnalysis;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Combines what a patient's tracks found, tick by tick, into measures and alerts. */
public final class Fusion implements Stateful {
  /** A pause in the frames that is longer than this is skipped, not ticked through. */
  private static final double LONGEST_EMPTY_SECONDS = 1;

  private static final String RHYTHM = "RHYTHM";

  private final History history = new History();
  private final PatientAlarms alarms;
  private final StudyVerdicts verdicts;
  private final Measures measures = new Measures();
  private RhythmAnalysis rhythm = new RhythmAnalysis();

  /** Why the saved rhythm could not be read, until the next tick reports it. */
  private @Nullable RuntimeException unrestored;

  private double nowSeconds = Double.NEGATIVE_INFINITY;

  /** When DEVICE_SILENT was raised; NaN while it is not. */
  private double silentSeconds = Double.NaN;

  public Fusion(AnalysisSettings settings) {
    alarms = new PatientAlarms(settings.installed().rules());
    verdicts = new StudyVerdicts(settings.latePotentials());
  }

  public PatientAlarms alarms() {
    return alarms;
  }

  /** Takes a track's result, however far ahead of the ticks it is. */
  public void add(Result result) {
    history.add(result);
    if (result instanceof LatePotentialStudy study) {
      verdicts.add(study);
    }
  }

  /** Keeps a track's result for the ticks, and passes it on. A failure raises its alert. */
  public void take(Result result, Consumer<Result> out) {
    add(result);
    reporting(out).accept(result);
  }

  /** Keeps a frame of the PPG that gives the SpO2 while another gives the pulse. */
  public void takeOximeter(PpgFrame frame) {
    history.addOximeter(frame);
  }

  /** Clears DEVICE_SILENT, if it is raised. */
  public void endSilence(double seconds, Consumer<Result> out) {
    if (isSilent()) {
      alarms.deviceSilent(false, Math.max(seconds, silentSeconds), out);
      silentSeconds = Double.NaN;
    }
  }

  /** Raises DEVICE_SILENT. The next tick clears it. */
  public void fallSilent(double seconds, Consumer<Result> out) {
    silentSeconds = seconds;
    alarms.deviceSilent(true, seconds, out);
  }

  public boolean isSilent() {
    return !Double.isNaN(silentSeconds);
  }

  /** Moves the time of a silence, which the first layout has apart from the rest. */
  public void transferSilence(StateIo io) {
    silentSeconds = io.f64(silentSeconds);
  }

  /** The time of the last tick. */
  public double nowSeconds() {
    return nowSeconds;
  }

  /** The time of the next tick; infinity while there is no frame for it. */
  public double nextTickSeconds() {
    double frame =
        Math.min(
            history.ecg().nextSeconds(),
            Math.min(history.ppg().nextSeconds(), history.motion().nextSeconds()));
    double next = nowSeconds + Frame.SECONDS;
    return frame - next < LONGEST_EMPTY_SECONDS
        ? next
        : Math.ceil((frame - Recent.SAME_TIME_SECONDS) / Frame.SECONDS) * Frame.SECONDS;
  }

  /**
   * Makes the next tick, which every track that is waited for must have settled.
   *
   * @param twoClocks whether ECG and PPG come from different devices
   * @return the vitals on the ticks that have them
   */
  public @Nullable Vitals combine(boolean twoClocks, Consumer<Result> out) {
    nowSeconds = nextTickSeconds();
    endSilence(nowSeconds, out);
    history.advanceTo(nowSeconds);
    followRhythm(out, () -> rhythm.tick(history, out));
    return measures.tick(history, twoClocks, reporting(out));
  }

  /** The rhythm starts afresh if it throws. */
  private void followRhythm(Consumer<Result> out, Runnable step) {
    if (unrestored != null) {
      alarms.failed(new StageFailure(nowSeconds, RHYTHM, unrestored), out);
      unrestored = null;
    }
    try {
      step.run();
    } catch (Throwable e) {
      rhythm = new RhythmAnalysis();
      history.note(Fibrillation.UNKNOWN);
      alarms.failed(StageFailure.of(nowSeconds, RHYTHM, e), out);
    }
  }

  /** Raises and clears the alerts of the tick that was just made. */
  public void judge(@Nullable Vitals vitals, Consumer<Result> out) {
    verdicts.report(nowSeconds, nowSeconds, alarms, out);
    alarms.tick(history, vitals, out);
  }

  /** Reports all that waits for a later tick, since every stream has ended. */
  public void end(boolean twoClocks, Consumer<Result> out) {
    followRhythm(out, () -> rhythm.end(out));
    endPairs(twoClocks, out);
    verdicts.report(Double.POSITIVE_INFINITY, nowSeconds, alarms, out);
  }

  /**
   * Reports the pairs that wait for later beats, since none will come by the same clocks, and the
   * last rhythm of a stream that has stopped.
   */
  public void endPairs(boolean twoClocks, Consumer<Result> out) {
    followRhythm(out, () -> rhythm.endIfStopped(history, nextTickSeconds(), out));
    measures.flush(history, twoClocks, reporting(out));
  }

  private Consumer<Result> reporting(Consumer<Result> out) {
    return result -> {
      if (result instanceof StageFailure failure) {
        alarms.failed(failure, out);
      } else {
        out.accept(result);
      }
    };
  }

  /** {@link #combine} and {@link #judge}, into a list. */
  public void tick(boolean twoClocks, List<Result> found) {
    judge(combine(twoClocks, Failure.into(found)), Failure.into(found));
  }

  /** As {@link #end}, into a list. */
  public void finish(boolean twoClocks, List<Result> found) {
    end(twoClocks, Failure.into(found));
  }

  /** As {@link #endPairs}, into a list. */
  public void flushPairs(boolean twoClocks, List<Result> found) {
    endPairs(twoClocks, Failure.into(found));
  }

  @Override
  public void transfer(StateIo io) {
    nowSeconds = io.f64(nowSeconds);
    history.transfer(io);
    measures.transfer(io);
    verdicts.transfer(io);
    alarms.transfer(io);
    if (io.version() > 1) {
      io.sections(
          List.of(RHYTHM),
          name -> rhythm,
          (name, cause) -> {
            rhythm = new RhythmAnalysis();
            unrestored = cause;
          });
    }
  }
}
