package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.systole.Trace;
import java.util.function.LongToDoubleFunction;

/**
 * How lopsided a stretch of a wave is, from every second sample. NaN if it is flat or has a hole.
 */
final class Skewness {
  static final int SLOPE_SPAN = samples(0.08);

  private Skewness() {}

  /** Positive if the wave rises faster than it falls. */
  static double ofSlopes(Trace wave, long from, long to) {
    return of(from, to - SLOPE_SPAN, i -> wave.at(i + SLOPE_SPAN) - wave.at(i));
  }

  /** Positive if its peaks are narrower than its troughs. A steady drift is taken off. */
  static double ofHeights(Trace wave, long from, long to) {
    long half = (to - from) / 2;
    double level = wave.mean(from, from + half - 1);
    double drift = (wave.mean(from + half, to - 1) - level) / (double) half;
    return of(from, to, i -> wave.at(i) - level - drift * (double) (i - from));
  }

  private static double of(long from, long to, LongToDoubleFunction values) {
    double sum = 0;
    double squares = 0;
    double cubes = 0;
    int count = 0;
    for (long index = from; index < to; index += 2) {
      double value = values.applyAsDouble(index);
      sum += value;
      squares += value * value;
      cubes += value * value * value;
      count++;
    }
    double mean = sum / count;
    double variance = squares / count - mean * mean;
    double third = cubes / count - 3 * mean * variance - mean * mean * mean;
    return third / (variance * Math.sqrt(variance));
  }
}
