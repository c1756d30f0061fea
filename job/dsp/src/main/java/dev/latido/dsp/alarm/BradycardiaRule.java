package dev.latido.dsp.alarm;

/**
 * Five beats at a mean rate under the extreme limit, unless the pulse shows beats between them. A
 * rate that has just plunged counts from the margin above the limit, where the alert would clear.
 */
final class BradycardiaRule implements Rule {
  private static final int INTERVALS = 4;
  private static final double MARGIN_BPM = 3;

  /** A pulse this many times as fast means that the ECG has lost beats. */
  private static final double FASTER = 1.3;

  /** Lost pulses make intervals this uneven; a slow heart seldom does. */
  private static final double LOST_PULSES_UNEVENNESS = 1.6;

  private static final double PAUSE_UNEVENNESS = 3;

  /** An ECG this even and this good has lost no beats, whatever the PPG counts. */
  private static final double PLAIN_UNEVENNESS = 1.15;

  private static final double PLAIN_QUALITY = 0.9;

  /** A heart that has just fallen to this share of its rate is still falling. */
  private static final double PLUNGE_SHARE = 0.7;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    double limit = context.limit(Limit.EXTREME_BRADYCARDIA_BPM);
    RuleContext.SignalRun best = context.bestIntervals(INTERVALS);
    HeartSignal signal = best.signal();
    IntervalRun run = best.run();
    if (!signal.isLive() || !signal.isOnHeart() || run.intervals() == 0) {
      return Finding.UNKNOWN;
    }
    double rateBpm = slowestBpm(signal, run);
    if (rateBpm >= limit + MARGIN_BPM
        || (rateBpm >= limit && !open && !hasPlunged(signal, rateBpm))) {
      return run.quality() > HeartSignal.DOUBTFUL_QUALITY ? Finding.ABSENT : Finding.UNKNOWN;
    }
    if (signal == context.ecg()) {
      int pulses = context.ppg().goodBeatsSince(run.startSeconds());
      boolean plain =
          run.unevenness() < PLAIN_UNEVENNESS
              && Math.min(run.quality(), signal.qualitySince(run.startSeconds())) > PLAIN_QUALITY;
      if (pulses > FASTER * (INTERVALS + 1) && !plain) {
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
        ? Finding.present(run.startSeconds(), rateBpm, limit, "/min", run.quality())
        : Finding.UNKNOWN;
  }

  /** The run's rate, or that with the open interval in place of its first if that is slower. */
  private static double slowestBpm(HeartSignal signal, IntervalRun run) {
    double first = signal.beats().interval(signal.count() - INTERVALS);
    // A longer wait may be the start of an asystole, and says nothing of the rate.
    double open = Math.min(signal.quietSeconds(), run.longestSeconds());
    return 60 * INTERVALS / (run.endSeconds() - run.startSeconds() + Math.max(0, open - first));
  }

  private static boolean hasPlunged(HeartSignal signal, double rateBpm) {
    for (int end = INTERVALS; end < signal.count(); end++) {
      IntervalRun earlier = IntervalRun.of(signal.beats(), end - INTERVALS, end);
      if (earlier.quality() > HeartSignal.GOOD_QUALITY
          && rateBpm < PLUNGE_SHARE * earlier.rateBpm()) {
        return true;
      }
    }
    return false;
  }
}
