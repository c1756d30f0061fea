package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;

/**
 * Possible atrial fibrillation: intervals that cannot be foretold, and no P waves. An interval is
 * foretold if it repeats one of the last three, so bigeminy and single early beats do not count,
 * and those beside a ventricular beat are left out. A PPG shows no P waves, so alone it must show
 * more irregularity.
 */
final class IrregularRhythmRule implements Rule {
  /** Both signs are running means over about this many beats. */
  private static final double MEMORY_BEATS = 20;

  /** They cross their limits about this many beats after the onset. */
  private static final double LAG_BEATS = 15;

  /** An interval within the first share of an earlier one repeats it; past the second it is new. */
  private static final double REPEATED = 0.01;

  private static final double NEW = 0.05;

  /** The share of new intervals that is irregular. Fibrillation has about 0.6. */
  private static final double ECG_NOVELTY = 0.35;

  private static final double PPG_NOVELTY = 0.55;

  /** The likeness under which there is no P wave. A sinus rhythm has about 0.9. */
  private static final double P_WAVE = 0.6;

  private static final double MARGIN = 0.1;
  private static final double STALE_SECONDS = 15;

  private final float[] intervals = new float[3];
  private double novelty;
  private double pWave = P_WAVE + MARGIN;
  private double notedSeconds = Double.NEGATIVE_INFINITY;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    boolean byEcg = context.ecg().isLive();
    if (byEcg) {
      followBeats(context);
    } else {
      followPulses(context);
    }
    double margin = open ? MARGIN : 0;
    if (byEcg && pWave > P_WAVE + margin) {
      return Finding.ABSENT;
    }
    if (context.now() - notedSeconds > STALE_SECONDS) {
      return Finding.UNKNOWN;
    }
    double limit = byEcg ? ECG_NOVELTY : PPG_NOVELTY;
    float quality = (byEcg ? context.ecg() : context.ppg()).quality();
    return novelty > limit - margin
        ? Finding.present(
            context.now() - LAG_BEATS * intervals[0], 100 * novelty, 100 * limit, "%", quality)
        : Finding.ABSENT;
  }

  private void followBeats(RuleContext context) {
    Beats beats = context.history().beats();
    for (int i = Math.max(1, beats.firstNew()); i < beats.size(); i++) {
      if (!beats.isVentricular(i) && !beats.isVentricular(i - 1)) {
        note(context.ecg(), i);
      }
      if (context.ecg().status() == SignalStatus.USABLE && !Float.isNaN(beats.pWave(i))) {
        pWave += (beats.pWave(i) - pWave) / MEMORY_BEATS;
      }
    }
  }

  private void followPulses(RuleContext context) {
    HeartSignal ppg = context.ppg();
    for (int i = Math.max(1, ppg.beats().firstNew()); i < ppg.count(); i++) {
      if (!context.movedWithin(context.now() - ppg.beats().time(i - 1))) {
        note(ppg, i);
      }
    }
  }

  private void note(HeartSignal signal, int beat) {
    double interval = signal.beats().interval(beat);
    double quality = Math.min(signal.beats().quality(beat), signal.beats().quality(beat - 1));
    if (!(interval > 0) || quality <= HeartSignal.FAIR_QUALITY) {
      return;
    }
    double nearest = NEW;
    for (float earlier : intervals) {
      nearest = Math.min(nearest, Math.abs(earlier / interval - 1));
    }
    // The floor keeps a decaying mean out of the subnormal range.
    novelty += (Math.max(1e-9, (nearest - REPEATED) / (NEW - REPEATED)) - novelty) / MEMORY_BEATS;
    System.arraycopy(intervals, 0, intervals, 1, intervals.length - 1);
    intervals[0] = (float) interval;
    notedSeconds = signal.beats().time(beat);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(intervals);
    novelty = io.f64(novelty);
    pWave = io.f64(pWave);
    notedSeconds = io.f64(notedSeconds);
  }
}
