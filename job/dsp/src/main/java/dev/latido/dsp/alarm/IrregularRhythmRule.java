package dev.latido.dsp.alarm;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.state.StateIo;

/**
 * Possible atrial fibrillation: intervals that cannot be foretold, and no P waves. An interval is
 * foretold if it repeats one of the last three, so bigeminy and single early beats do not count,
 * and those beside a ventricular beat are left out. A PPG shows no P waves, so alone it must show
 * more irregularity.
 */
final class IrregularRhythmRule implements Rule {
  private static final double AF_MEMORY = 20;
  private static final double AF_SAME = 0.01;
  private static final double AF_OTHER = 0.05;
  private static final double AF_SURPRISE = 0.35;
  private static final double AF_PULSE_SURPRISE = 0.55;
  private static final double AF_P = 0.6;
  private static final double AF_MARGIN = 0.1;
  private static final double AF_LAG = 15;
  private static final double AF_QUALITY = 0.5;
  private static final double STALE_SECONDS = 15;

  private final float[] intervals = new float[3];
  private double surprise;
  private double pWave = 0.7;
  private double notedSeconds = Double.NEGATIVE_INFINITY;

  @Override
  public Finding judge(Bedside bedside, boolean open) {
    Witness witness = bedside.ecg().isLive() ? bedside.ecg() : bedside.ppg();
    boolean byEcg = witness == bedside.ecg();
    Recent<Beat> beats = bedside.history().beats();
    for (int i = Math.max(1, witness.beats().firstNew()); i < witness.count(); i++) {
      boolean conducted =
          !byEcg
              || (beats.get(i).label() == Beat.Label.NORMAL
                  && beats.get(i - 1).label() == Beat.Label.NORMAL);
      boolean sure =
          Math.min(witness.beatQuality(i), witness.beatQuality(i - 1)) > AF_QUALITY
              && (byEcg || !bedside.movedWithin(2));
      if (conducted && sure && !Double.isNaN(witness.interval(i))) {
        note(witness.interval(i));
        notedSeconds = bedside.now();
      }
      if (byEcg
          && witness.status() == dev.latido.dsp.signal.SignalStatus.USABLE
          && !Float.isNaN(beats.get(i).form().pWave())) {
        pWave += (beats.get(i).form().pWave() - pWave) / AF_MEMORY;
      }
    }
    double margin = open ? AF_MARGIN : 0;
    double limit = byEcg ? AF_SURPRISE : AF_PULSE_SURPRISE;
    if (byEcg && pWave > AF_P + margin) {
      return Finding.ABSENT;
    }
    if (bedside.now() - notedSeconds > STALE_SECONDS) {
      return Finding.UNKNOWN;
    }
    return surprise > limit - margin
        ? Finding.present(
            bedside.now() - AF_LAG * intervals[0],
            100 * surprise,
            100 * limit,
            "%",
            witness.quality())
        : Finding.ABSENT;
  }

  private void note(double interval) {
    double nearest = Double.POSITIVE_INFINITY;
    for (float earlier : intervals) {
      nearest = Math.min(nearest, Math.abs(earlier / interval - 1));
    }
    double unforeseen = Math.max(0, Math.min(1, (nearest - AF_SAME) / (AF_OTHER - AF_SAME)));
    surprise += (unforeseen + 1e-9 - surprise) / AF_MEMORY;
    System.arraycopy(intervals, 0, intervals, 1, intervals.length - 1);
    intervals[0] = (float) interval;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(intervals);
    surprise = io.f64(surprise);
    pWave = io.f64(pWave);
    notedSeconds = io.f64(notedSeconds);
  }
}
