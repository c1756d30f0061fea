package dev.latido.dsp.alarm;

/** Five beats at a mean rate under the extreme limit, unless the pulse shows beats between them. */
final class BradycardiaRule implements Rule {
  private static final int INTERVALS = 4;
  private static final double MARGIN_BPM = 3;

  /** A pulse this many times as fast means that the ECG has lost beats. */
  private static final double FASTER = 1.3;

  /** Lost pulses make intervals this uneven; a slow heart seldom does. */
  private static final double LOST_PULSES_UNEVENNESS = 1.6;

  private static final double PAUSE_UNEVENNESS = 3;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    double limit = context.limit(Limit.EXTREME_BRADYCARDIA_BPM);
    double bound = limit + (open ? MARGIN_BPM : 0);
    RuleContext.SignalRun best = context.bestIntervals(INTERVALS);
    HeartSignal signal = best.signal();
    IntervalRun run = best.run();
    if (!signal.isLive() || run.intervals() == 0) {
      return Finding.UNKNOWN;
    }
    if (run.rateBpm() >= bound) {
      return run.quality() > HeartSignal.DOUBTFUL_QUALITY ? Finding.ABSENT : Finding.UNKNOWN;
    }
    if (signal == context.ecg()) {
      int pulses = context.ppg().goodBeatsSince(run.startSeconds());
      if (pulses > FASTER * (INTERVALS + 1)) {
        return Finding.ABSENT;
      }
    } else if (run.quality() < HeartSignal.GOOD_QUALITY
        || run.unevenness() > LOST_PULSES_UNEVENNESS
        || context.movedWithin(context.now() - run.startSeconds())) {
      return Finding.UNKNOWN;
    }
    // One long pause is asystole's to report.
    if (run.longestSeconds() > context.settings().asystoleSeconds()
        && run.unevenness() > PAUSE_UNEVENNESS) {
      return open ? Finding.UNKNOWN : Finding.ABSENT;
    }
    return signal.qualitySince(run.startSeconds()) > HeartSignal.DOUBTFUL_QUALITY
        ? Finding.present(run.startSeconds(), run.rateBpm(), limit, "/min", run.quality())
        : Finding.UNKNOWN;
  }
}
