package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;
import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.systole.Trace;

/** The wave around one systolic peak, with systole up, and the landmarks on it. */
final class Contour {
  private static final int BEFORE = samples(0.44);
  private static final int AFTER = samples(0.56);

  /** The highest sample lies this near to where a detector puts the peak. */
  private static final int TOP_REACH = samples(0.06);

  private static final int LONGEST_HALF_RISE = samples(0.24);

  /** The upstroke starts where its slope passes this share of the steepest. */
  private static final double FOOT_SLOPE_SHARE = 0.1;

  /** A diastolic peak rises from its notch by this share of the pulse, and clear of the noise. */
  private static final double LEAST_REBOUND = 0.01;

  private static final double REBOUND_OVER_NOISE = 4;

  /** A pulse falls by at least this share of its rise. */
  private static final double LEAST_FALL = 0.15;

  /** A rise later in the interval belongs to the next pulse. */
  private static final double DIASTOLIC_SHARE_OF_INTERVAL = 0.65;

  private final float[] wave = new float[BEFORE + 1 + AFTER];
  private final double stated;
  private final double peak;
  private final int top;
  private final double foot;
  private final double noise;
  private final boolean cutShort;

  Contour(Trace trace, int sign, double peakIndex) {
    long first = Math.round(peakIndex) - BEFORE;
    trace.read(first, wave, wave.length);
    for (int i = 0; i < wave.length; i++) {
      wave[i] *= sign;
    }
    stated = peakIndex - (double) first;
    int highest = BEFORE;
    for (int i = BEFORE - TOP_REACH; i <= BEFORE + TOP_REACH; i++) {
      highest = wave[i] > wave[highest] ? i : highest;
    }
    top = highest;
    peak = turn(top);
    foot = findFoot();
    noise = findNoise();
    cutShort = first + wave.length > trace.count();
  }

  /** The wave at the foot. */
  private double level() {
    return wave[(int) foot];
  }

  /** How many samples after the stated peak the wave is highest. */
  double topOffset() {
    return peak - stated;
  }

  double amplitude() {
    return wave[top] - level();
  }

  /** Whether the wave rises and stays up, as when a monitor changes its gain. */
  boolean isStep() {
    double leastFall = LEAST_FALL * amplitude();
    for (int i = top; i < wave.length; i++) {
      if (!(wave[top] - wave[i] < leastFall)) {
        return false;
      }
    }
    return !cutShort;
  }

  /** The deviation of the noise, as a share of the amplitude; NaN if samples are missing. */
  double roughness() {
    return noise / amplitude();
  }

  /** A guess at the interval, in samples: an upstroke takes a quarter of it or less. */
  double leastInterval() {
    return 4 * (peak - foot);
  }

  /** The landmarks, given the samples that are expected until the next pulse. */
  PulseShape shape(double interval) {
    float crest = foot > 1 ? seconds(peak - foot) : Float.NaN;
    int end = (int) Math.min(wave.length - 1, top + DIASTOLIC_SHARE_OF_INTERVAL * interval);
    double leastRebound = Math.max(LEAST_REBOUND * amplitude(), REBOUND_OVER_NOISE * noise);
    int lowest = top + 1;
    int notch = 0;
    int diastolic = 0;
    for (int i = top + 2; i < end; i++) {
      lowest = wave[i] < wave[lowest] ? i : lowest;
      boolean crests = wave[i] > wave[i - 1] && wave[i] >= wave[i + 1] && wave[i] < wave[top];
      if (crests && wave[i] - wave[lowest] > leastRebound) {
        notch = lowest;
        diastolic = i;
        break;
      }
    }
    if (diastolic == 0) {
      return new PulseShape(crest, Float.NaN, Float.NaN, Float.NaN);
    }
    return new PulseShape(
        crest,
        seconds(turn(notch) - peak),
        seconds(turn(diastolic) - peak),
        (float) ((wave[diastolic] - level()) / amplitude()));
  }

  private double findFoot() {
    int steepest = top - 1;
    for (int i = top - 2; i >= top - LONGEST_HALF_RISE && wave[i] <= wave[top]; i--) {
      steepest = slope(i) > slope(steepest) ? i : steepest;
    }
    double least = FOOT_SLOPE_SHARE * slope(steepest);
    for (int i = steepest - 1; i >= 1 && least > 0; i--) {
      if (slope(i) <= least) {
        return i + (least - slope(i)) / (slope(i + 1) - slope(i));
      }
    }
    return 0;
  }

  /**
   * From fourth differences, to which a pulse adds little. Their mean size is about the deviation
   * of white noise that has passed the resampler, times 1.6.
   */
  private double findNoise() {
    float sum = 0;
    int reach = LONGEST_HALF_RISE;
    for (int i = BEFORE - reach; i <= BEFORE + reach; i++) {
      float near = (wave[i - 1] - wave[i]) + (wave[i + 1] - wave[i]);
      sum += Math.abs((wave[i - 2] - wave[i]) + (wave[i + 2] - wave[i]) - 4 * near);
    }
    return sum / (1.6 * (2 * reach + 1));
  }

  private double slope(int i) {
    return wave[i + 1] - wave[i - 1];
  }

  private double turn(int i) {
    return i + Trace.vertex(wave[i - 1], wave[i], wave[i + 1]);
  }

  private static float seconds(double samples) {
    return (float) (samples / RATE_HZ);
  }
}
