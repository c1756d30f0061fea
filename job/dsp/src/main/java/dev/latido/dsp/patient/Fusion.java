package dev.latido.dsp.patient;

import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;
import java.util.List;

/** Combines what a patient's tracks found, tick by tick, into measures and alerts. */
public final class Fusion implements Stateful {
  /** A pause in the frames that is longer than this is skipped, not ticked through. */
  private static final double LONGEST_EMPTY_SECONDS = 1;

  private final History history = new History();
  private final PatientAlarms alarms;
  private final StudyVerdicts verdicts;
  private Measures measures = new Measures();
  private double nowSeconds = Double.NEGATIVE_INFINITY;

  public Fusion(AnalysisSettings settings) {
    alarms = new PatientAlarms(settings.alarms());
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
   */
  public void tick(boolean twoClocks, List<Result> found) {
    nowSeconds = nextTickSeconds();
    history.advanceTo(nowSeconds);
    Vitals vitals = null;
    try {
      vitals = measures.tick(history, twoClocks, found::add);
    } catch (RuntimeException e) {
      measures = new Measures();
      found.add(new Failure(nowSeconds, e));
    }
    try {
      verdicts.report(nowSeconds, nowSeconds, alarms, found::add);
      alarms.tick(history, vitals, found::add);
    } catch (RuntimeException e) {
      // This also starts every rule afresh, so a condition that still holds is raised again.
      alarms.discharge(nowSeconds, found::add);
      found.add(new Failure(nowSeconds, e));
    }
  }

  /** Reports all that waits for a later tick, since every stream has ended. */
  public void finish(boolean twoClocks, List<Result> found) {
    flushPairs(twoClocks, found);
    verdicts.report(Double.POSITIVE_INFINITY, nowSeconds, alarms, found::add);
  }

  /** Reports the pairs that wait for later beats, since none will come by the same clocks. */
  public void flushPairs(boolean twoClocks, List<Result> found) {
    measures.flush(history, twoClocks, found::add);
  }

  @Override
  public void transfer(StateIo io) {
    nowSeconds = io.f64(nowSeconds);
    history.transfer(io);
    measures.transfer(io);
    verdicts.transfer(io);
    alarms.transfer(io);
  }
}
