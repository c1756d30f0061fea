package dev.latido.dsp.alarm;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;

/**
 * Many beats make no pulse. Beats and pulses are counted, not paired, so a steady offset between
 * two devices does not matter. Only time in which both signals are good and the patient is at rest
 * counts.
 */
final class PulseDeficitRule implements Rule {
  /** The counts fade with this time constant. */
  private static final double MEMORY_SECONDS = 20;

  /** With fewer beats, one that is still on its way to the finger weighs too much. */
  private static final double LEAST_BEATS = 10;

  private static final double MARGIN_PERCENT = 5;
  private static final double SETTLED_SECONDS = 4;

  private double beats;
  private double pulses;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    HeartSignal ecg = context.ecg();
    HeartSignal ppg = context.ppg();
    boolean readable =
        ecg.status() == SignalStatus.USABLE
            && ppg.status() == SignalStatus.USABLE
            && ppg.beatWithin(SETTLED_SECONDS)
            && ppg.quality() > HeartSignal.DOUBTFUL_QUALITY
            && !context.movedWithin(SETTLED_SECONDS);
    if (!readable) {
      return Finding.UNKNOWN;
    }
    double kept = 1 - Frame.SECONDS / MEMORY_SECONDS;
    beats = kept * beats + ecg.count() - ecg.beats().firstNew();
    pulses = kept * pulses + ppg.count() - ppg.beats().firstNew();
    if (beats < LEAST_BEATS) {
      return Finding.UNKNOWN;
    }
    double percent = 100 * (1 - pulses / beats);
    double limit = context.settings().pulseDeficitPercent();
    return percent > limit - (open ? MARGIN_PERCENT : 0)
        ? Finding.present(
            context.now(), percent, limit, "%", Math.min(ecg.quality(), ppg.quality()))
        : Finding.ABSENT;
  }

  @Override
  public void transfer(StateIo io) {
    beats = io.f64(beats);
    pulses = io.f64(pulses);
  }
}
