package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Recent;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The life cycle of every alert. It is raised once its condition has held for a delay, and cleared
 * once the condition has been gone for a while. When the signals allow no judgement it stays open
 * until a technical alert has taken its place.
 */
final class AlertLifeCycle implements Stateful {
  /** A condition that is waiting for its delay survives a lapse of the signal this long. */
  private static final double LAPSE_SECONDS = 10;

  /** An alert that cannot be judged for this long gives way to a technical one. */
  private static final double HANDOVER_SECONDS = 60;

  /** What the life cycle needs to know of the patient. */
  interface Circumstances {
    boolean isMuted(String type, double seconds);

    /** Whether a technical alert explains why this type cannot be judged. */
    boolean hasSignalAlertFor(AlertType type);

    Evidence withWaveforms(Evidence evidence);
  }

  private final AlertSpec spec;
  private final double delaySeconds;
  private final double clearSeconds;

  /** Each is NaN while it does not apply. */
  private double onsetSeconds = Double.NaN;

  private double presentSince = Double.NaN;
  private double absentSince = Double.NaN;
  private double raisedSeconds = Double.NaN;
  private double judgedSeconds = Double.NaN;

  /** When the last episode was cleared; the next begins and is raised after it. */
  private double clearedSeconds = Double.NEGATIVE_INFINITY;

  private EpisodeExtent extent = new EpisodeExtent();

  /** Whether its limit has changed since its condition last held. */
  private boolean limitChanged;

  AlertLifeCycle(AlertSpec spec, double delaySeconds, double clearSeconds) {
    this.spec = spec;
    this.delaySeconds = delaySeconds;
    this.clearSeconds = clearSeconds;
  }

  AlertSpec spec() {
    return spec;
  }

  boolean isOpen() {
    return !Double.isNaN(raisedSeconds);
  }

  /** Whether there is neither an alert nor a condition that may become one. */
  boolean isIdle() {
    return Double.isNaN(onsetSeconds);
  }

  void update(Finding finding, double now, Circumstances patient, Consumer<Result> out) {
    if (finding instanceof Finding.Present present) {
      onPresent(present, now, patient, out);
    } else if (isIdle()) {
      return;
    } else if (finding == Finding.Otherwise.ABSENT) {
      judgedSeconds = now;
      extent.absent(now);
      absentSince = Double.isNaN(absentSince) ? now : absentSince;
      if (!isOpen() || hasLasted(absentSince, clearSeconds, now)) {
        end(limitChanged ? Ending.Reason.LIMIT_CHANGED : Ending.Reason.RECOVERED, now, out);
      }
    } else if (isOpen()
        ? hasLasted(judgedSeconds, HANDOVER_SECONDS, now)
            && patient.hasSignalAlertFor(AlertType.named(spec.name()))
        : hasLasted(judgedSeconds, LAPSE_SECONDS, now)) {
      end(Ending.Reason.SIGNAL_LOST, now, out);
    }
    obeyMute(now, patient, out);
  }

  /** Ends the alert, raised or not, once its condition has not been reported for a while. */
  void lapse(double now, Circumstances patient, Consumer<Result> out) {
    obeyMute(now, patient, out);
    if (hasLasted(judgedSeconds, clearSeconds, now)) {
      end(Ending.Reason.RECOVERED, now, out);
    }
  }

  /** Clears the alert if it is open and muted. */
  void obeyMute(double now, Circumstances patient, Consumer<Result> out) {
    if (isOpen() && patient.isMuted(spec.name(), now)) {
      clear(Ending.Reason.MUTED, now, out);
    }
  }

  private void onPresent(
      Finding.Present present, double now, Circumstances patient, Consumer<Result> out) {
    if (isIdle() || (!isOpen() && hasLasted(judgedSeconds, LAPSE_SECONDS, now))) {
      onsetSeconds = Math.min(now, Math.max(present.onsetSeconds(), clearedSeconds));
      presentSince = now;
      extent = new EpisodeExtent();
    }
    extent.present(present, onsetSeconds, now);
    limitChanged = false;
    judgedSeconds = now;
    absentSince = Double.NaN;
    if (!isOpen()
        && hasLasted(presentSince, delaySeconds, now)
        && !patient.isMuted(spec.name(), now)) {
      // An alert's id comes from its time of raising, which must therefore be its own.
      raisedSeconds = Math.max(now, clearedSeconds + 1e-3);
      out.accept(
          alert(
              raisedSeconds, Alert.State.RAISED, patient.withWaveforms(present.evidence()), null));
    }
  }

  /** Clears the alert if it is open, and forgets the condition. */
  void end(Ending.Reason reason, double now, Consumer<Result> out) {
    if (isOpen()) {
      clear(reason, now, out);
    }
    onsetSeconds = Double.NaN;
    extent = new EpisodeExtent();
    limitChanged = false;
  }

  void noteLimitChange() {
    limitChanged = isOpen();
  }

  private void clear(Ending.Reason reason, double now, Consumer<Result> out) {
    clearedSeconds = Math.max(now, raisedSeconds);
    out.accept(
        alert(
            clearedSeconds,
            Alert.State.CLEARED,
            Evidence.NONE,
            extent.ending(reason, AlertType.named(spec.name()))));
    raisedSeconds = Double.NaN;
  }

  private Alert alert(
      double seconds, Alert.State state, Evidence evidence, @Nullable Ending ending) {
    return new Alert(
        seconds,
        AlertType.named(spec.name()),
        state,
        spec.priority(),
        onsetSeconds,
        raisedSeconds,
        evidence,
        spec.name(),
        spec.kind(),
        ending);
  }

  private static boolean hasLasted(double since, double seconds, double now) {
    return now - since >= seconds - Recent.SAME_TIME_SECONDS;
  }

  @Override
  public void transfer(StateIo io) {
    clearedSeconds = io.f64(clearedSeconds);
    if (io.bool(!isIdle())) {
      onsetSeconds = io.f64(onsetSeconds);
      presentSince = io.f64(presentSince);
      absentSince = io.f64(absentSince);
      raisedSeconds = io.f64(raisedSeconds);
      judgedSeconds = io.f64(judgedSeconds);
      if (io.version() > 1) {
        extent.transfer(io);
        limitChanged = io.bool(limitChanged);
      }
    }
  }
}
