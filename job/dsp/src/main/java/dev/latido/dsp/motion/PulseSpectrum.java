package dev.latido.dsp.motion;

import static dev.latido.dsp.kernel.Kernels.LANES;

import dev.latido.dsp.spectral.FourPeriodograms;

/** The spectrum in which the pulse is looked for, from every channel of the recent signals. */
final class PulseSpectrum {
  /** Bins 1.5 bpm apart at 25 Hz, against a line that is 15 bpm wide. */
  static final int POINTS = 1024;

  /**
   * This much of the uncancelled power is kept. Where the steps fall on the heartbeats the filter
   * removes both, and the raw line is all that shows the rate.
   */
  private static final double RAW_SHARE = 0.01;

  /** A jolt lasts about a second, and is weighted down by its power over twice this. */
  private static final double JOLT_SECONDS = 0.5;

  /** Against the window's mean power: quieter stretches are not weighted up further. */
  private static final double QUIET_POWER = 0.3;

  private static final double FLAT_POWER = 1e-40;

  private static final ThreadLocal<FourPeriodograms> PERIODOGRAMS =
      ThreadLocal.withInitial(() -> new FourPeriodograms(POINTS));

  private final double[] cleanedPower;
  private final double[] rawPower;

  /**
   * Holds the first {@code 2 * highBin} bins. Each channel is scaled so that its cleaned power
   * averages 1 from {@code lowBin} up to {@code highBin}. All are zero if no channel varies.
   */
  PulseSpectrum(RecentSignals recent, int lowBin, int highBin, SpectrumBuffers scratch) {
    cleanedPower = scratch.zeros(2 * highBin);
    rawPower = scratch.zeros(2 * highBin);
    double[][] cleaned = new double[recent.channels()][];
    double[] powers = new double[cleaned.length];
    int live = 0;
    for (int channel = 0; channel < cleaned.length; channel++) {
      cleaned[channel] = recent.cleaned(channel, scratch);
      powers[channel] = meanSquare(cleaned[channel]);
      live += powers[channel] > FLAT_POWER ? 1 : 0;
    }
    double[] taper = joltTaper(cleaned, powers, (int) (JOLT_SECONDS * recent.rateHz()), scratch);
    FourPeriodograms periodograms = PERIODOGRAMS.get();
    double[] bins = scratch.zeros(LANES * cleanedPower.length);
    // Each channel takes two lanes: cleaned, then raw.
    for (int first = 0; first < cleaned.length; first += LANES / 2) {
      int end = Math.min(cleaned.length, first + LANES / 2);
      periodograms.clear();
      for (int channel = first; channel < end; channel++) {
        periodograms.load(2 * (channel - first), cleaned[channel], taper);
        periodograms.load(2 * (channel - first) + 1, recent.raw(channel, scratch), taper);
      }
      periodograms.transform(bins);
      for (int channel = first; channel < end; channel++) {
        if (powers[channel] > FLAT_POWER) {
          addChannel(bins, 2 * (channel - first), lowBin, highBin, live);
        }
      }
    }
  }

  /** This thread's transform. */
  static FourPeriodograms periodograms() {
    return PERIODOGRAMS.get();
  }

  private void addChannel(double[] bins, int lane, int lowBin, int highBin, int channels) {
    double sum = Double.MIN_NORMAL;
    for (int bin = lowBin; bin < highBin; bin++) {
      sum += bins[LANES * bin + lane];
    }
    double scale = (highBin - lowBin) / (sum * channels);
    for (int bin = 0; bin < cleanedPower.length; bin++) {
      cleanedPower[bin] += scale * bins[LANES * bin + lane];
      rawPower[bin] += RAW_SHARE * scale * bins[LANES * bin + lane + 1];
    }
  }

  /**
   * The second harmonic of a bin. Raw power counts only as far as a third harmonic bears it out, or
   * the steps would vouch for the arm's swing at half their rate.
   */
  double harmonic(int bin) {
    double third = 3 * bin < cleanedPower.length ? cleanedPower[3 * bin] : 0;
    return Math.max(cleanedPower[2 * bin], Math.min(rawPower[2 * bin], third));
  }

  private double power(int bin) {
    return cleanedPower[bin] + rawPower[bin];
  }

  /**
   * The power of a pulse's first harmonic at a bin. One that the canceller removed is made up to
   * the weaker of the next two, or the second would pass for the pulse.
   */
  double fundamental(int bin) {
    if (3 * bin >= cleanedPower.length) {
      return power(bin);
    }
    double implied = Math.min(cleanedPower[2 * bin], cleanedPower[3 * bin]);
    return Math.max(power(bin), Math.min(implied, rawPower[bin] / RAW_SHARE));
  }

  /** The share of a bin's power that has come through the canceller. */
  double cleanedShare(int bin) {
    return cleanedPower[bin] / (fundamental(bin) + Double.MIN_NORMAL);
  }

  /** The mean cleaned power from {@code near} to {@code far} bins on both sides of a bin. */
  double background(int bin, int near, int far) {
    double sum = 0;
    int count = 0;
    for (int other = Math.max(0, bin - far); other <= bin + far; other++) {
      if (Math.abs(other - bin) >= near && other < cleanedPower.length) {
        sum += cleanedPower[other];
        count++;
      }
    }
    return sum / count;
  }

  /** Whether a signal is more than the floor that a filter leaves on a flat or missing one. */
  static boolean varies(double[] signal) {
    return meanSquare(signal) > FLAT_POWER;
  }

  /** Weights each moment by the inverse of its power, as least squares would for uneven noise. */
  private static double[] joltTaper(
      double[][] signals, double[] powers, int reach, SpectrumBuffers scratch) {
    int length = signals[0].length;
    double[] cumulative = scratch.zeros(length + 1);
    for (int channel = 0; channel < signals.length; channel++) {
      double[] signal = signals[channel];
      double scale = powers[channel] > FLAT_POWER ? 1 / powers[channel] : 0;
      double sum = 0;
      for (int i = 0; i < length; i++) {
        sum += scale * signal[i] * signal[i];
        cumulative[i + 1] += sum;
      }
    }
    double mean = cumulative[length] / length + Float.MIN_NORMAL;
    double[] taper = scratch.zeros(length);
    for (int i = 0; i < length; i++) {
      int from = Math.max(0, i - reach);
      int to = Math.min(length, i + reach + 1);
      taper[i] = 1 / (QUIET_POWER + (cumulative[to] - cumulative[from]) / (mean * (to - from)));
    }
    return taper;
  }

  private static double meanSquare(double[] signal) {
    double sum = 0;
    for (double value : signal) {
      sum += value * value;
    }
    return sum / signal.length;
  }
}
