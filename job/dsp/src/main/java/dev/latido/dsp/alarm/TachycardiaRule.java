package dev.latido.dsp.alarm;

import dev.latido.dsp.ppg.PpgFrame;

/** A run of beats at a mean rate over the extreme limit, unless a slower pulse belies it. */
final class TachycardiaRule implements Rule {
  private static final double MARGIN_BPM = 5;

  /** Beats that match their shape this well are believed whatever the pulse does. */
  private static final double SURE_QUALITY = 0.9;

  @Override
  public Finding judge(Bedside bedside, boolean open) {
    if (bedside.hasArrest()) {
      return Finding.ABSENT;
    }
    int intervals = bedside.settings().extremeTachycardiaBeats() - 1;
    double limit = bedside.limit(Limit.EXTREME_TACHYCARDIA_BPM);
    Bedside.Testimony best = bedside.bestTestimony(intervals);
    Witness witness = best.witness();
    Run run = best.run();
    if (!witness.isLive() || run.quality() < Witness.FAIR_QUALITY) {
      return Finding.UNKNOWN;
    }
    if (run.rateBpm() <= limit - (open ? MARGIN_BPM : 0)
        || witness.quietSeconds() > bedside.settings().asystoleSeconds()) {
      return Finding.ABSENT;
    }
    if (witness == bedside.ecg()) {
      if (run.quality() < SURE_QUALITY && bedside.pulseBelies(run.rateBpm(), run.startSeconds())) {
        return Finding.ABSENT;
      }
    } else if (run.quality() < Witness.GOOD_QUALITY
        || bedside.movedWithin(bedside.now() - run.startSeconds())) {
      // Steps look like pulses, so in motion the tracked rate has to agree.
      PpgFrame frame = bedside.history().ppg().last();
      if (frame == null || !(frame.pulseRateBpm().value() > limit - (open ? MARGIN_BPM : 0))) {
        return Finding.UNKNOWN;
      }
    }
    return Finding.present(run.startSeconds(), run.rateBpm(), limit, "/min", run.quality());
  }
}
