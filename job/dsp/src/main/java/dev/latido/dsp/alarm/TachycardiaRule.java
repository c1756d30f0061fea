package dev.latido.dsp.alarm;

import dev.latido.dsp.ppg.PpgFrame;

/** A run of beats at a mean rate over the extreme limit, unless a slower pulse belies it. */
final class TachycardiaRule implements Rule {
  private static final double MARGIN_BPM = 5;

  /** Beats that match their shape this well are believed whatever the pulse does. */
  private static final double SURE_QUALITY = 0.9;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (context.hasArrest()) {
      return Finding.ABSENT;
    }
    int intervals = context.settings().extremeTachycardiaBeats() - 1;
    double limit = context.limitInExercise(Limit.EXTREME_TACHYCARDIA_BPM);
    RuleContext.SignalRun best = context.bestIntervals(intervals);
    HeartSignal signal = best.signal();
    IntervalRun run = best.run();
    if (!signal.isLive() || run.quality() < HeartSignal.FAIR_QUALITY) {
      return Finding.UNKNOWN;
    }
    if (run.rateBpm() <= limit - (open ? MARGIN_BPM : 0)
        || signal.quietSeconds() > context.settings().asystoleSeconds()) {
      return Finding.ABSENT;
    }
    if (signal == context.ecg()) {
      if (run.quality() < SURE_QUALITY && context.pulseBelies(run.rateBpm(), run.startSeconds())) {
        return Finding.ABSENT;
      }
    } else if (run.quality() < HeartSignal.GOOD_QUALITY
        || context.movedWithin(context.now() - run.startSeconds())) {
      // Steps look like pulses, so in motion the tracked rate has to agree.
      PpgFrame frame = context.history().ppg().last();
      if (frame == null || !(frame.pulseRateBpm().value() > limit - (open ? MARGIN_BPM : 0))) {
        return Finding.UNKNOWN;
      }
    }
    return Finding.present(run.startSeconds(), run.rateBpm(), limit, "/min", run.quality());
  }
}
