package dev.latido.dsp.latepotential;

import dev.latido.dsp.latepotential.LatePotentialSettings.Lead;
import dev.latido.dsp.signal.Series;

/** Lays a QRS over the average one, to a fraction of a millisecond. */
final class Alignment {
  /** How far a reported R peak may lie from the centre of its QRS. */
  static final int REACH_MS = 60;

  private static final int HALF_QRS_MS = 50;
  private static final int SLOPE_REACH_MS = 2;

  private Alignment() {}

  /** The centre of gravity of the squared slope, which is the same whichever lead gave the peak. */
  static double centreOf(double[][] leads, int peak) {
    double[] speed = Series.magnitude(Series.slopes(leads, SLOPE_REACH_MS));
    double moment = 0;
    double mass = Double.MIN_NORMAL;
    for (int lag = -REACH_MS; lag <= REACH_MS; lag++) {
      mass += speed[peak + lag] * speed[peak + lag];
      moment += lag * speed[peak + lag] * speed[peak + lag];
    }
    return peak + moment / mass;
  }

  /**
   * The position near {@code peak} that matches the template's centre. Slopes are correlated, since
   * they give a sharper maximum than the waves and ignore the baseline.
   */
  static double match(double[][] leads, int peak, double[][] template, int centre, Lead used) {
    double[][] slopes = Series.slopes(leads, SLOPE_REACH_MS);
    double[][] wanted = Series.slopes(template, SLOPE_REACH_MS);
    double[] products = new double[2 * REACH_MS + 1];
    for (int lead = 0; lead < leads.length; lead++) {
      for (int shift = 0; used.includes(lead) && shift < products.length; shift++) {
        int at = peak - REACH_MS + shift;
        double sum = 0;
        for (int lag = -HALF_QRS_MS; lag <= HALF_QRS_MS; lag++) {
          sum += slopes[lead][at + lag] * wanted[lead][centre + lag];
        }
        products[shift] += sum;
      }
    }
    int best = Series.highest(products, 0, products.length);
    boolean atEdge = best == 0 || best == products.length - 1;
    double fraction =
        atEdge ? 0 : Series.vertex(products[best - 1], products[best], products[best + 1]);
    return peak - REACH_MS + best + fraction;
  }

  /** Pearson's correlation of two aligned QRS complexes. */
  static double correlation(double[][] beat, double[][] template, int centre, Lead used) {
    int from = centre - HALF_QRS_MS;
    int to = centre + HALF_QRS_MS;
    double product = 0;
    double beatSquares = 0;
    double templateSquares = 0;
    for (int lead = 0; lead < beat.length; lead++) {
      double beatMean = Series.mean(beat[lead], from, to);
      double templateMean = Series.mean(template[lead], from, to);
      for (int i = from; used.includes(lead) && i < to; i++) {
        double a = beat[lead][i] - beatMean;
        double b = template[lead][i] - templateMean;
        product += a * b;
        beatSquares += a * a;
        templateSquares += b * b;
      }
    }
    return product / Math.sqrt(beatSquares * templateSquares);
  }
}
