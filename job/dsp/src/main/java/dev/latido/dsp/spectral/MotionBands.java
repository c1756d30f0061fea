package dev.latido.dsp.spectral;

/**
 * The two bands in which Vázquez and others (2025) judge a filter. Band 2, from {@code lowHz} to
 * {@code highHz}, is where the motion's power lies. Band 1 runs from 0 up to it.
 */
public record MotionBands(double lowHz, double highHz) {
  /** Under this, acceleration is posture and a PPG is baseline. */
  public static final double LOWEST_HZ = 0.5;

  /** Over this, neither pulse nor artefact has power to speak of. */
  public static final double HIGHEST_HZ = 8;

  /** The band ends where the motion's power has fallen by 10 dB. */
  private static final double EDGE_SHARE = 0.1;

  /** Finds band 2 as the unbroken run of strong bins around the motion's peak. */
  public static MotionBands find(double[] motionPower, double binHz) {
    int first = firstBin(binHz);
    int last = lastBin(motionPower, binHz);
    int peak = first;
    for (int bin = first; bin <= last; bin++) {
      peak = motionPower[bin] > motionPower[peak] ? bin : peak;
    }
    double edge = EDGE_SHARE * motionPower[peak];
    int low = peak;
    while (low > first && motionPower[low - 1] > edge) {
      low--;
    }
    int high = peak;
    while (high < last && motionPower[high + 1] > edge) {
      high++;
    }
    return new MotionBands((low - 0.5) * binHz, (high + 0.5) * binHz);
  }

  /** The mean of a coherence over the whole range of pulse and motion, weighted by a power. */
  public static double explainedShare(double[] coherence, double[] power, double binHz) {
    double explained = 0;
    double total = 0;
    for (int bin = firstBin(binHz); bin <= lastBin(power, binHz); bin++) {
      explained += coherence[bin] * power[bin];
      total += power[bin];
    }
    return total > 0 ? explained / total : 0;
  }

  public double band1Score(double[] coherence, double binHz) {
    return score(coherence, 0, (int) Math.ceil(lowHz / binHz));
  }

  public double band2Score(double[] coherence, double binHz) {
    return score(coherence, (int) Math.ceil(lowHz / binHz), (int) (highHz / binHz) + 1);
  }

  /** The mean with weight 0 below 0.25, 1 below 0.5, 2 below 0.75 and 3 above; 0 with no weight. */
  private static double score(double[] coherence, int from, int to) {
    double sum = 0;
    int weights = 0;
    for (int bin = from; bin < Math.min(to, coherence.length); bin++) {
      int weight = Math.min(3, (int) (4 * coherence[bin]));
      sum += weight * coherence[bin];
      weights += weight;
    }
    return weights > 0 ? sum / weights : 0;
  }

  private static int firstBin(double binHz) {
    return (int) Math.ceil(LOWEST_HZ / binHz);
  }

  private static int lastBin(double[] spectrum, double binHz) {
    return Math.min(spectrum.length - 1, (int) (HIGHEST_HZ / binHz));
  }
}
