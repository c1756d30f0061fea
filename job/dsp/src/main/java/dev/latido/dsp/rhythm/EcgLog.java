package dev.latido.dsp.rhythm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.Events;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.model.Models;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;

/** The last 30 s of ECG: its beats with their shapes and labels, and their average. */
final class EcgLog extends RhythmLog {
  private static final int QUALITY = 0;
  private static final int SIZE = 1;
  private static final int UNLIKENESS = 2;
  private static final int P_WAVE = 3;
  private static final int SUPRAVENTRICULAR = 4;
  private static final int VENTRICULAR = 5;
  private static final int PACED = 6;

  private static final double STEADY_P_WAVE = 0.8;

  private final MeanBeat mean = new MeanBeat();

  EcgLog() {
    super(PACED + 1);
  }

  @Override
  RhythmVerdict.Origin source() {
    return RhythmVerdict.Origin.ECG;
  }

  @Override
  Classifier model() {
    return Models.ECG_RHYTHM;
  }

  @Override
  SignalFrames<?> frames(History history) {
    return history.ecg();
  }

  @Override
  Events<?> beats(History history) {
    return history.beats();
  }

  @Override
  void take(History history, int frame) {
    super.take(history, frame);
    mean.follow(history);
  }

  @Override
  byte noteOf(History history, int frame) {
    SignalStatus status = history.ecg().status(frame);
    return status == SignalStatus.MISSING || status == SignalStatus.FLAT
        ? ABSENT
        : (byte) Math.round(100 * history.ecg().quality(frame));
  }

  @Override
  int steadyPWaves(int beats) {
    int steady = 0;
    for (double likeness : rows.trait(P_WAVE, beats)) {
      steady += likeness > STEADY_P_WAVE ? 1 : 0;
    }
    return steady;
  }

  @Override
  void addBeat(History history, int beat, double seenSeconds) {
    Beats beats = history.beats();
    tally.add(beats.isVentricular(beat), beats.isSupraventricular(beat), seenSeconds);
    rows.add(
        beats.time(beat),
        beats.interval(beat) > 0,
        beats.quality(beat),
        relativeSize(beats.amplitudeMillivolts(beat)),
        Math.sqrt(Math.max(0, 1 - beats.likeNormal(beat))),
        beats.pWave(beat),
        beats.supraventricularProbability(beat),
        beats.ventricularProbability(beat),
        beats.isPaced(beat) ? 1 : 0);
  }

  @Override
  void describe(int beats, double seconds, FeatureRow row) {
    double[] quality = rows.trait(QUALITY, beats);
    double[] ventricular = rows.trait(VENTRICULAR, beats);
    double[] supraventricular = rows.trait(SUPRAVENTRICULAR, beats);
    double[] all = rows.intervals(beats);
    double[] sure = between(all, i -> quality[i] > SURE_QUALITY);
    IntervalFeatures.describe(all, sure, between(sure, i -> !(ventricular[i] > 0.5)), seconds, row);

    Distribution qualities = new Distribution(quality);
    row.add("beat_quality", qualities.mean());
    row.add("sure_beats", qualities.shareOver(SURE_QUALITY));
    Distribution unlikeness = new Distribution(rows.trait(UNLIKENESS, beats));
    row.addRoot("unlikeness_median", unlikeness.median());
    row.addRoot("unlikeness_upper_tenth", unlikeness.quantile(0.9));
    Distribution sizes = new Distribution(rows.trait(SIZE, beats));
    row.addRoot("size_range", sizes.quantile(0.9) - sizes.quantile(0.1));

    Distribution pWaves = new Distribution(rows.trait(P_WAVE, beats));
    row.add("p_wave_known", pWaves.count() / (double) beats);
    row.add("p_wave_lower_quartile", pWaves.quantile(0.25));
    row.add("p_wave_median", pWaves.median());
    row.addRoot("p_wave_best_quarter", 1 - pWaves.quantile(0.75));

    // Noise seldom spoils one beat and spares both of its neighbours.
    double[] calm =
        Distribution.values(
            beats, i -> i == 0 || i == beats - 1 ? 0 : Math.min(quality[i - 1], quality[i + 1]));
    Distribution wide = Distribution.of(beats, i -> ventricular[i] * quality[i]);
    row.add("ventricular_surest", wide.highest(0));
    row.add("ventricular_second", wide.highest(1));
    row.addRoot("ventricular_share", wide.mean());
    Distribution lone =
        Distribution.of(beats, i -> ventricular[i] * calm[i] * Math.min(1, 2 * quality[i]));
    row.add("ventricular_in_calm", lone.highest(0));
    row.add("ventricular_in_calm_second", lone.highest(1));
    Distribution early = Distribution.of(beats, i -> supraventricular[i] * quality[i] * calm[i]);
    row.add("supraventricular_surest", early.highest(0));
    row.add("supraventricular_second", early.highest(1));
    row.addRoot("supraventricular_share", early.mean());
    double[] normal = between(sure, i -> !(ventricular[i] + supraventricular[i] > 0.5));
    double[] steps = IntervalFeatures.steps(normal, 1);
    row.addRoot("normal_step", Distribution.of(steps.length, i -> Math.abs(steps[i])).mean());
    mean.describe(row);
  }

  /** A rhythm that a pacemaker sets is neither sinus rhythm nor fibrillation. */
  @Override
  Odds weigh(int beats, double seconds, FeatureRow row, Classifier model) {
    float[] odds = model.probabilities(row);
    double paced = new Distribution(rows.trait(PACED, beats)).mean();
    if (paced > 0.5) {
      float unreadable = odds[RhythmVerdict.Rhythm.UNREADABLE.ordinal()];
      odds = new float[] {0, 0, 1 - unreadable, unreadable};
    }
    return new Odds(odds, Reading.Reason.POOR_SIGNAL);
  }

  @Override
  public void transfer(StateIo io) {
    super.transfer(io);
    mean.transfer(io);
  }
}
