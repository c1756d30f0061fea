package dev.latido.dsp.ecg;

/** Compares two stretches of the same leads. */
final class WaveSimilarity {
  /** 125 ms each side, which holds a wide QRS. */
  private static final int HALF = 16;

  /** Slopes are taken over this many positions each side, which favours wide complexes. */
  private static final int RUN = 2;

  private WaveSimilarity() {}

  /**
   * The best correlation of the slopes around two positions, shifted by up to {@code lags} and
   * weighted over the leads.
   */
  static double between(Lead[] leads, int earlier, int later, int lags) {
    if (earlier - HALF - lags - RUN < 0 || later + HALF + RUN > Span.LENGTH) {
      return 0;
    }
    double best = 0;
    for (int lag = -lags; lag <= lags; lag++) {
      double sum = 0;
      double total = Double.MIN_NORMAL;
      for (Lead lead : leads) {
        double weight = Math.sqrt(lead.weight(later / Span.BLOCK));
        sum += weight * correlation(lead.wave(), earlier + lag, later);
        total += weight;
      }
      best = Math.max(best, sum / total);
    }
    return best;
  }

  private static double correlation(float[] wave, int first, int second) {
    float product = 0;
    float firstEnergy = 1e-12f;
    float secondEnergy = 1e-12f;
    for (int i = -HALF; i < HALF; i += 2) {
      float a = wave[first + i + RUN] - wave[first + i - RUN];
      float b = wave[second + i + RUN] - wave[second + i - RUN];
      product += a * b;
      firstEnergy += a * a;
      secondEnergy += b * b;
    }
    return 2 * product / (firstEnergy + secondEnergy);
  }
}
