package dev.latido.dsp.motion;

import static dev.latido.dsp.kernel.Kernels.LANES;
import static dev.latido.dsp.motion.AccelerationRing.AXES;

import dev.latido.dsp.signal.Series;
import dev.latido.dsp.spectral.FourPeriodograms;

/** The spectrum of the recent acceleration, on the bins of the {@link PulseSpectrum}. */
final class MotionSpectrum {
  /** In bins: a line's own half width, and the surroundings that it is held against. */
  private static final int LINE_BINS = 7;

  private static final int BACKGROUND_BINS = 17;

  /** Between these prominences, a peak goes from chance to a line. */
  private static final double CHANCE_PROMINENCE = 3;

  private static final double LINE_PROMINENCE = 13;

  /** An arm swings from 35 times a minute, and steps come up to 220 times. */
  private static final int LOWEST_SWING_BIN = 24;

  private static final int HIGHEST_STEP_BIN = 150;

  /** About 4 bpm. */
  private static final double OVERTONE_BINS = 3;

  /** The power of all bins before each. */
  private final double[] sums;

  MotionSpectrum(RecentSignals recent, int bins, SpectrumBuffers scratch) {
    FourPeriodograms periodograms = PulseSpectrum.periodograms();
    periodograms.clear();
    double[] taper = scratch.zeros(recent.filled());
    for (int i = 0; i < taper.length; i++) {
      taper[i] = (i + 0.5) * (taper.length - i - 0.5);
    }
    for (int axis = 0; axis < AXES; axis++) {
      periodograms.load(axis, recent.axis(axis, scratch), taper);
    }
    double[] lanes = scratch.zeros(LANES * bins);
    periodograms.transform(lanes);
    sums = scratch.zeros(bins + 1);
    for (int bin = 0; bin < bins; bin++) {
      sums[bin + 1] = sums[bin];
      for (int axis = 0; axis < AXES; axis++) {
        sums[bin + 1] += lanes[LANES * bin + axis];
      }
    }
  }

  /** From 0 to 1: how plainly the motion has a line at a bin. */
  double line(int bin) {
    double share = (prominence(bin) - CHANCE_PROMINENCE) / (LINE_PROMINENCE - CHANCE_PROMINENCE);
    return Math.max(0, Math.min(1, share));
  }

  /**
   * Whether a rate, in bins, is the third or a higher multiple of the arm's swing. A strap that
   * slips puts those into the PPG even where the acceleration has none.
   */
  boolean isOvertone(double bin) {
    int top = LOWEST_SWING_BIN;
    for (int other = top; other <= HIGHEST_STEP_BIN; other++) {
      top = mean(other, other) > mean(top, top) ? other : top;
    }
    double strongest =
        top + Series.vertex(mean(top - 1, top - 1), mean(top, top), mean(top + 1, top + 1));
    double swing = top / 2 >= LOWEST_SWING_BIN && line(top / 2) > 0 ? strongest / 2 : strongest;
    double multiple = Math.rint(bin / swing);
    return line(top) == 1 && multiple >= 3 && Math.abs(bin - multiple * swing) < OVERTONE_BINS;
  }

  /** How many times the power at a bin is that of the quieter side around it. */
  double prominence(int bin) {
    return mean(bin, bin)
        / (Math.min(
                mean(bin - BACKGROUND_BINS, bin - LINE_BINS),
                mean(bin + LINE_BINS, bin + BACKGROUND_BINS))
            + Double.MIN_NORMAL);
  }

  private double mean(int from, int to) {
    int first = Math.max(0, Math.min(sums.length - 2, from));
    int end = Math.min(sums.length - 1, to + 1);
    return (sums[end] - sums[first]) / (end - first);
  }
}
