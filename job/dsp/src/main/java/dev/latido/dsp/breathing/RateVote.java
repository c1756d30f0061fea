package dev.latido.dsp.breathing;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.spectral.ShortPeriodogram;
import java.util.Arrays;

/**
 * The modulations' vote on the breathing rate. Each spreads one unit of power over the rates, and a
 * rate's score is the sum of the logarithms, so several modest votes beat one strong one. It is
 * scratch space: one for each thread.
 */
final class RateVote {
  private static final int LENGTH = 128;
  private static final int MOST_VOTERS = 5;

  static final double PER_MINUTE_A_BIN = 60 * Modulation.RATE_HZ / LENGTH;

  /** The bins reach a little beyond 4 and 60 a minute, so that a peak there has two sides. */
  static final int FIRST_BIN = 2;

  static final int BINS = 54;

  /** A peak's main lobe reaches this many bins to each side. */
  static final int LOBE = 2;

  /**
   * Vasomotion and blood-pressure waves grow towards low rates about as 1/f². Power is tilted the
   * other way below this rate, so that they do not outvote breathing.
   */
  private static final double TILT_PER_MINUTE = 14;

  /** A share of a modulation's power that is too small to mean anything. */
  private static final double BACKGROUND = 0.03;

  /** The share of the window that is tapered at each end. */
  private static final double TAPERED = 0.15;

  private static final double[] HALF_TAPER = new double[Modulation.POINTS / 2];
  private static final double[] TILT = new double[BINS];
  private static final ThreadLocal<RateVote> OF_THREAD = ThreadLocal.withInitial(RateVote::new);

  static {
    for (int i = 0; i < HALF_TAPER.length; i++) {
      double edge = (i + 0.5) / Modulation.POINTS;
      HALF_TAPER[i] = Window.HANN.at(Math.min(0.5, edge / (2 * TAPERED)));
    }
    for (int bin = FIRST_BIN; bin < BINS; bin++) {
      double ratio = TILT_PER_MINUTE / (bin * PER_MINUTE_A_BIN);
      TILT[bin] = 1 / (1 + ratio * ratio);
    }
  }

  private final float[] series = new float[Modulation.POINTS];
  private final ShortPeriodogram spectrum = new ShortPeriodogram(HALF_TAPER, LENGTH, BINS);
  private final double[][] shares = new double[MOST_VOTERS][BINS];
  private final double[] scores = new double[BINS];
  private int voters;

  private RateVote() {}

  /** This thread's ballot, emptied. */
  static RateVote open() {
    RateVote ballot = OF_THREAD.get();
    ballot.voters = 0;
    return ballot;
  }

  /** Counts a modulation's vote, and returns whether it had one. */
  boolean add(Modulation modulation, double nowSeconds) {
    double weight = modulation.read(nowSeconds, series);
    if (!(weight > 0)) {
      return false;
    }
    spectrum.transform(series);
    double[] share = shares[voters++];
    double total = Double.MIN_NORMAL;
    for (int bin = FIRST_BIN; bin < BINS; bin++) {
      share[bin] = TILT[bin] * spectrum.power(bin);
      total += share[bin];
    }
    double scale = weight / total;
    for (int bin = FIRST_BIN; bin < BINS; bin++) {
      share[bin] *= scale;
    }
    return true;
  }

  int voters() {
    return voters;
  }

  /** The score of each bin. */
  double[] scores() {
    Arrays.fill(scores, 1);
    for (int voter = 0; voter < voters; voter++) {
      for (int bin = FIRST_BIN; bin < BINS; bin++) {
        scores[bin] *= 1 + shares[voter][bin] * (1 / BACKGROUND);
      }
    }
    for (int bin = 0; bin < BINS; bin++) {
      scores[bin] = Math.log(scores[bin]);
    }
    return scores;
  }

  /** The share of its power that a voter, counted from 0, gives to the peak at a bin. */
  double share(int voter, int peak) {
    return shares[voter][peak - 1] + shares[voter][peak] + shares[voter][peak + 1];
  }

  /** The shares of their power that the two keenest voters give to the peak at a bin, added. */
  double support(int peak) {
    double first = 0;
    double second = 0;
    for (int voter = 0; voter < voters; voter++) {
      double share = share(voter, peak);
      second = Math.max(second, Math.min(first, share));
      first = Math.max(first, share);
    }
    return first + second;
  }
}
