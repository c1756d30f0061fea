package dev.latido.dsp.alarm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.signal.Frame;
import java.util.Arrays;

/**
 * How much a stretch of ECG is one steady swing, as in ventricular flutter and fibrillation, where
 * an organised rhythm is spikes on a resting line.
 *
 * @param rateHz the mean frequency
 * @param leakage the share that is left when the wave is added to itself half a period later (Kuo
 *     and Dillman): near 0 for a sine, and near 1 for spikes
 * @param kurtosis 1.5 for a sine, 3 for noise, and more for spikes
 * @param periodicity the correlation of the wave with itself about one period later
 * @param swingMillivolts the median peak-to-peak height of its half seconds
 * @param steadiness the height of its smallest half second over that of its largest
 * @param roughness what the smoothing removed, over what it left: near 0 for a wave of the heart
 */
record Oscillation(
    double rateHz,
    double leakage,
    double kurtosis,
    double periodicity,
    double swingMillivolts,
    double steadiness,
    double roughness) {
  static final Oscillation NONE = new Oscillation(0, 1, Double.POSITIVE_INFINITY, 0, 0, 0, 1);

  /** Noise leaks about 0.7. */
  private static final double MOST_LEAKAGE = 0.52;

  private static final double MOST_ROUGH_LEAKAGE = 0.6;

  /** Fibrillation has under 0.25, and muscle noise over 0.6. */
  private static final double MOST_ROUGHNESS = 0.45;

  private static final double MOST_KURTOSIS = 3.3;
  private static final double LEAST_STEADINESS = 0.25;

  /**
   * A wave this periodic has its rate from its period, since harmonics raise the mean frequency.
   */
  static final double PERIODIC = 0.7;

  /** The two moving averages leave about 1.5 to 12 Hz. */
  private static final double SMOOTH_SECONDS = 0.04;

  private static final double BASELINE_SECONDS = 0.45;

  /** Whether it is a swing rather than spikes, keeps its height, and has this rate and size. */
  boolean isSwinging(double slowestHz, double fastestHz, double leastMillivolts) {
    return leakage < MOST_LEAKAGE && isRoughlySwinging(slowestHz, fastestHz, leastMillivolts);
  }

  /** The same, but with a leakage up to nearly that of noise. */
  boolean isRoughlySwinging(double slowestHz, double fastestHz, double leastMillivolts) {
    return leakage < MOST_ROUGH_LEAKAGE
        && roughness < MOST_ROUGHNESS
        && kurtosis < MOST_KURTOSIS
        && steadiness > LEAST_STEADINESS
        && rateHz > slowestHz
        && rateHz < fastestHz
        && swingMillivolts > leastMillivolts;
  }

  /** Of the best lead, over {@code seconds} that ended less than a frame ago. */
  static Oscillation of(History history, double seconds, double agoSeconds) {
    Evidence.Waveform ecg = Evidence.Waveform.of(history.ecg(), seconds + Frame.SECONDS);
    int end = ecg.samples().length - (int) (agoSeconds * ecg.rateHz());
    int length = (int) Math.round(seconds * ecg.rateHz());
    if (length == 0 || end < length) {
      return NONE;
    }
    float[] samples = Arrays.copyOfRange(ecg.samples(), end - length, end);
    float[] wave = mean(samples, (int) (SMOOTH_SECONDS * ecg.rateHz() / 2));
    float[] baseline = mean(samples, (int) (BASELINE_SECONDS * ecg.rateHz() / 2));
    double size = 1e-9;
    double travel = 1e-9;
    double removed = 0;
    for (int i = 0; i < wave.length; i++) {
      removed += Math.abs(samples[i] - wave[i]);
      wave[i] -= baseline[i];
      size += Math.abs(wave[i]);
      travel += i == 0 ? 0 : Math.abs(wave[i] - wave[i - 1]);
    }
    double halfPeriod = Math.PI * size / travel;
    int lag = (int) Math.min(Math.round(halfPeriod), length / 2);
    double left = 1e-9;
    double whole = 1e-9;
    for (int i = lag; i < wave.length; i++) {
      left += Math.abs(wave[i] + wave[i - lag]);
      whole += Math.abs(wave[i]) + Math.abs(wave[i - lag]);
    }
    int period = period(wave, halfPeriod);
    double periodicity = likeness(wave, period);
    double[] swings = swings(wave, (int) (ecg.rateHz() / 2));
    return new Oscillation(
        ecg.rateHz() / (periodicity > PERIODIC ? period : 2 * halfPeriod),
        left / whole,
        kurtosis(wave),
        periodicity,
        swings[swings.length / 2],
        swings[0] / (swings[swings.length - 1] + 1e-9),
        removed / size);
  }

  private static double kurtosis(float[] wave) {
    double squares = 1e-12;
    double fourths = 0;
    for (double value : wave) {
      squares += value * value;
      fourths += value * value * value * value;
    }
    return wave.length * fourths / (squares * squares);
  }

  /** The lag near two half periods at which the wave is most like itself. */
  private static int period(float[] wave, double halfPeriod) {
    int period = (int) Math.min(1.5 * halfPeriod, wave.length / 3.0);
    double best = -1;
    for (int lag = period; lag < Math.min(3.5 * halfPeriod, wave.length / 3.0); lag++) {
      double likeness = likeness(wave, lag);
      if (likeness > best) {
        best = likeness;
        period = lag;
      }
    }
    return period;
  }

  private static double likeness(float[] wave, int lag) {
    double product = 0;
    double energy = 1e-12;
    for (int i = lag; i < wave.length; i += 2) {
      product += wave[i] * wave[i - lag];
      energy += wave[i] * wave[i] + wave[i - lag] * wave[i - lag];
    }
    return 2 * product / energy;
  }

  /** The moving average over {@code reach} samples on each side, or as many as there are. */
  private static float[] mean(float[] samples, int reach) {
    double[] sums = new double[samples.length + 1];
    for (int i = 0; i < samples.length; i++) {
      sums[i + 1] = sums[i] + samples[i];
    }
    float[] means = new float[samples.length];
    for (int i = 0; i < means.length; i++) {
      int from = Math.max(0, i - reach);
      int to = Math.min(samples.length, i + reach + 1);
      means[i] = (float) ((sums[to] - sums[from]) / (to - from));
    }
    return means;
  }

  /** The peak-to-peak height of each piece, smallest first. */
  private static double[] swings(float[] wave, int piece) {
    double[] swings = new double[wave.length / piece];
    for (int k = 0; k < swings.length; k++) {
      float low = wave[k * piece];
      float high = low;
      for (int i = k * piece; i < (k + 1) * piece; i++) {
        low = Math.min(low, wave[i]);
        high = Math.max(high, wave[i]);
      }
      swings[k] = high - low;
    }
    Arrays.sort(swings);
    return swings;
  }
}
