package dev.latido.dsp.rhythm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.EcgFrames;
import dev.latido.dsp.history.History;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The running average of the best lead's normal beats. Averaging lifts a P wave out of the noise,
 * and wipes out the waves of fibrillation, which keep no time with the QRS.
 */
final class MeanBeat implements Stateful {
  private static final double RATE_HZ = QrsDetector.RATE_HZ;

  /** From 375 ms before the R peak to 437 ms after. */
  private static final int PEAK = 48;

  private static final int LENGTH = 104;

  /** A P wave is looked for from 330 to 85 ms before the R peak, against points 47 ms each side. */
  private static final int P_FROM = PEAK - 42;

  private static final int P_TO = PEAK - 11;
  private static final int P_HALF = 6;
  private static final int QRS_HALF = 13;
  private static final int T_FROM = PEAK + 18;

  private static final int AVERAGED_BEATS = 24;
  private static final int LEAST_BEATS = 3;
  private static final double LEAST_QUALITY = 0.7;

  /** Keeps a decaying mean out of the subnormal range, and a dead lead's ratios finite. */
  private static final float TINY = 1e-9f;

  private final float[] wave = new float[LENGTH];
  private int beats;

  /** The mean size of the slopes that the average leaves unexplained before the QRS. */
  private float atrialResidue;

  private double takenSeconds = Double.NEGATIVE_INFINITY;

  /** Averages in the beats whose T wave the history now holds. */
  void follow(History history) {
    EcgFrames frames = history.ecg();
    double end = frames.time(frames.size() - 1);
    double until = end - (LENGTH - PEAK + 2) / RATE_HZ;
    Beats all = history.beats();
    for (int i = all.firstAfter(takenSeconds), to = all.firstAfter(until); i < to; i++) {
      if (all.quality(i) > LEAST_QUALITY && all.isPlainlyNormal(i) && !all.isSupraventricular(i)) {
        double back = (end - all.time(i)) * RATE_HZ + PEAK;
        int whole = (int) Math.ceil(back);
        float[] samples = new float[LENGTH + 1];
        if (frames.copyWave(whole, samples)) {
          add(samples, (float) (whole - back));
        }
      }
    }
    takenSeconds = until;
  }

  private void add(float[] samples, float late) {
    for (int i = 0; i < LENGTH; i++) {
      samples[i] += late * (samples[i + 1] - samples[i]) + TINY - wave[i];
    }
    if (beats > 0) {
      float residue = TINY;
      for (int i = P_FROM + P_HALF; i < P_TO; i++) {
        residue += Math.abs(samples[i + 2] - samples[i - 2]);
      }
      atrialResidue += (residue / (P_TO - P_FROM - P_HALF) - atrialResidue) / beats;
    }
    beats = Math.min(AVERAGED_BEATS, beats + 1);
    float gain = 1f / beats;
    for (int i = 0; i < LENGTH; i++) {
      wave[i] += gain * samples[i];
    }
  }

  /** Heights are shares of the QRS, and signs are taken from its largest swing. */
  void describe(FeatureRow row) {
    double baseline = (wave[PEAK - QRS_HALF] + wave[PEAK - QRS_HALF + 1]) / 2;
    Distribution qrs = Distribution.of(2 * QRS_HALF, i -> wave[PEAK - QRS_HALF + i] - baseline);
    double known = beats < LEAST_BEATS ? Double.NaN : 1;
    double height = known * (qrs.highest(0) - qrs.lowest(0) + TINY);
    double sign = qrs.highest(0) > -qrs.lowest(0) ? 1 : -1;
    row.add("qrs_one_sided", Math.abs(qrs.highest(0) + qrs.lowest(0)) / height);

    Distribution slopes =
        Distribution.of(
            2 * QRS_HALF + 4,
            i -> Math.abs(wave[PEAK - QRS_HALF + i + 1] - wave[PEAK - QRS_HALF + i]));
    row.add("qrs_steepness", slopes.highest(0) / height);
    row.add("qrs_travel", slopes.sum() / height);
    row.add("qrs_width", known * slopes.sum() / (slopes.highest(0) + slopes.highest(1) + TINY));
    double start = edge(-1, slopes.highest(0));
    row.add("qrs_duration", known * (edge(1, slopes.highest(0)) - start));

    int p = P_FROM;
    for (int i = P_FROM; i <= P_TO; i++) {
      p = Math.abs(bump(i)) > Math.abs(bump(p)) ? i : p;
    }
    row.addRatio("p_height", Math.abs(bump(p)), 0.07 * height);
    row.addRatio("p_upright", Math.max(0, sign * bump(p)), 0.07 * height);
    row.addRatio("p_over_residue", known * Math.abs(bump(p)), 2 * atrialResidue);
    row.addRatio("atrial_residue", atrialResidue, 0.04 * height);
    int upright = P_FROM;
    for (int i = P_FROM; i <= P_TO; i++) {
      upright = sign * bump(i) > sign * bump(upright) ? i : upright;
    }
    row.add("p_to_qrs", known * (start - p));
    row.add("upright_p_to_qrs", known * (start - upright));
    row.addRatio("upright_p_height", Math.abs(bump(upright)), 0.07 * height);

    int t = T_FROM;
    for (int i = T_FROM; i < LENGTH; i++) {
      t = Math.abs(wave[i] - baseline) > Math.abs(wave[t] - baseline) ? i : t;
    }
    row.addRoot("t_height", sign * (wave[t] - baseline) / height);
    row.add("r_to_t", known * (t - PEAK));
    row.addRoot("st_level", sign * (wave[PEAK + QRS_HALF] - baseline) / height);
  }

  /** How far a point stands above the line between two at a P wave's width. */
  private double bump(int at) {
    int after = Math.min(at + P_HALF, PEAK - 7);
    return (wave[at - 1] + wave[at] + wave[at + 1]) / 3 - (wave[at - P_HALF] + wave[after]) / 2;
  }

  /** Where the QRS ends in one direction: the last steep point with no long lull before it. */
  private int edge(int direction, double steepest) {
    int edge = PEAK;
    for (int at = PEAK; Math.abs(at - edge) <= 3 && Math.abs(at - PEAK) < 18; at += direction) {
      edge = Math.abs(wave[at + direction] - wave[at]) > 0.12 * steepest ? at + direction : edge;
    }
    return edge;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(wave);
    beats = io.i32(beats);
    atrialResidue = io.f32(atrialResidue);
    takenSeconds = io.f64(takenSeconds);
  }
}
