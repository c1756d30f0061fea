package dev.latido.dsp.alarm;

import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A signal has hidden the heart for most of the last while: it is noisy, keeps dropping out, or
 * shows no beats although no arrest has been called. Each good second pays off a poor one, so a
 * signal that flickers is reported too.
 */
final class PoorSignalRule implements Rule {
  private final Function<RuleContext, HeartSignal> source;
  private final Predicate<RuleContext> isPoor;
  private final AlertType sensorOff;
  private double poorSeconds;

  private PoorSignalRule(
      Function<RuleContext, HeartSignal> source,
      Predicate<RuleContext> isPoor,
      AlertType sensorOff) {
    this.source = source;
    this.isPoor = isPoor;
    this.sensorOff = sensorOff;
  }

  static PoorSignalRule ofEcg() {
    return new PoorSignalRule(
        RuleContext::ecg, context -> hidesBeats(context.ecg(), context), AlertType.ECG_SENSOR_OFF);
  }

  static PoorSignalRule ofPpg() {
    return new PoorSignalRule(
        RuleContext::ppg, PoorSignalRule::isPpgPoor, AlertType.PPG_SENSOR_OFF);
  }

  @Override
  public Finding judge(RuleContext context, boolean open) {
    HeartSignal signal = source.apply(context);
    if (!signal.isFlowing()) {
      return Finding.UNKNOWN;
    }
    if (context.isOpen(sensorOff)) {
      poorSeconds = 0;
      return Finding.ABSENT;
    }
    boolean poor =
        isPoor.test(context)
            && !context.hasArrest()
            && !context.isOpen(AlertType.VENTRICULAR_TACHYCARDIA);
    double limit = context.settings().poorSignalSeconds();
    poorSeconds =
        Math.max(0, Math.min(limit, poorSeconds + (poor ? Frame.SECONDS : -Frame.SECONDS)));
    return poorSeconds >= limit || (open && poorSeconds > limit / 2)
        ? Finding.present(context.now() - limit, poorSeconds, limit, "s", signal.quality())
        : Finding.ABSENT;
  }

  private static boolean hidesBeats(HeartSignal signal, RuleContext context) {
    return !signal.isLive()
        || !signal.isOnHeart()
        || signal.status() == SignalStatus.NOISY
        || signal.quietSeconds() > context.settings().asystoleSeconds();
  }

  /** A PPG that has lost its saturation is poor too; one whose rate is tracked in motion is not. */
  private static boolean isPpgPoor(RuleContext context) {
    PpgFrame frame = context.history().ppg().last();
    if (frame == null
        || (frame.pulseRateBpm().quality() > HeartSignal.DOUBTFUL_QUALITY
            && context.movedWithin(1))) {
      return false;
    }
    Reading.Reason reason = context.history().saturation().percent().reason();
    return hidesBeats(context.ppg(), context)
        || reason == Reading.Reason.LOW_PERFUSION
        || reason == Reading.Reason.CLIPPING
        || reason == Reading.Reason.POOR_SIGNAL;
  }

  @Override
  public void transfer(StateIo io) {
    poorSeconds = io.f64(poorSeconds);
  }
}
