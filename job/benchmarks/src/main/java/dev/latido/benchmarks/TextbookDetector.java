package dev.latido.benchmarks;

import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;

/**
 * The usual peak detector: band-pass, derivative, square, moving mean and an adaptive threshold. It
 * judges no quality, places no peak and labels nothing, so it shows the least that detection costs.
 */
final class TextbookDetector {
  private final IirFilter band;
  private final double[] window;
  private final int refractory;
  private double previous;
  private double level;
  private int index;
  private int sincePeak;

  TextbookDetector(double rateHz, double lowHz, double highHz) {
    band = new IirFilter(Butterworth.bandPass(2, lowHz, highHz, rateHz));
    window = new double[(int) (0.15 * rateHz)];
    refractory = (int) (0.25 * rateHz);
  }

  int countPeaks(float[] samples) {
    int peaks = 0;
    for (float sample : samples) {
      double filtered = band.next(sample);
      window[index] = (filtered - previous) * (filtered - previous);
      index = (index + 1) % window.length;
      previous = filtered;
      double energy = 0;
      for (double square : window) {
        energy += square;
      }
      level = Math.max(energy, 0.998 * level);
      if (++sincePeak > refractory && energy > 0.4 * level) {
        sincePeak = 0;
        peaks++;
      }
    }
    return peaks;
  }
}
