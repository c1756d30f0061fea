package dev.latido.dsp.alarm;

/** A run of beats over the extreme limit. */
final class TachycardiaRule implements Rule {
  @Override
  public Finding judge(Bedside bedside, boolean open) {
    Witness witness = bedside.ecg().isLive() ? bedside.ecg() : bedside.ppg();
    Run run = witness.last(16);
    double limit = bedside.limit(Limit.EXTREME_TACHYCARDIA_BPM);
    if (!witness.isLive() || run.quality() < 0.5) {
      return Finding.UNKNOWN;
    }
    return run.rateBpm() > limit
        ? Finding.present(run.startSeconds(), run.rateBpm(), limit, "/min", run.quality())
        : Finding.ABSENT;
  }
}
