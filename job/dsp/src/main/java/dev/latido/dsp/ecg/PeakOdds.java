package dev.latido.dsp.ecg;

/**
 * The log odds that a peak is a beat, whatever its timing. It must stand above the noise and above
 * the heart's own small waves, and a familiar shape adds to its odds.
 */
final class PeakOdds {
  /** No lower peak is a beat. A QRS that shrinks to a tenth is still found, by its shape. */
  static final double LEAST_FAMILIAR_HEIGHT = 0.08;

  /** An unfamiliar peak has even odds at this height, which P and T waves seldom reach. */
  private static final double LEAST_HEIGHT = 0.3;

  /** Between these correlations with a known shape, one least height gives way to the other. */
  private static final double FAMILIAR_FROM = 0.92;

  private static final double FAMILIAR_TO = 0.98;

  /** The odds go with the tenth power of the height, so that no rhythm makes a beat of a P wave. */
  private static final double HEIGHT_POWER = 10;

  /** Peaks of noise reach about this many times its floor, and have a long tail beyond. */
  private static final double NOISE_PEAKS = 2.1;

  private static final double NOISE_POWER = 5;

  /** However high the floor, as in a fast wide rhythm, a peak this tall has even odds. */
  private static final double EVEN_HEIGHT = 0.9;

  /** A blunt peak must be this many times the patient's P wave, but need be no taller than so. */
  private static final double P_MARGIN = 1.6;

  private static final double P_MOST = 0.55;

  /** A P wave can resemble a wide QRS, but in noise not this closely. */
  private static final double P_UNLIKE = 0.975;

  /** A correlation r earns -gain·ln(1 - r²) - bias, the likelihood ratio of a matched filter. */
  private static final double SHAPE_GAIN = 2;

  private static final double SHAPE_BIAS = 1.5;
  private static final double SHAPE_MOST = 0.97;
  private static final double MOST_ODDS = 8;

  /** A clean peak within this factor of the usual height in both bands needs no closer look. */
  private static final double USUAL = 1.25;

  private static final double USUAL_PROMINENCE = 2.5;
  private static final double BEST_SHAPE_ODDS = shapeOdds(SHAPE_MOST);

  /** Nor does a peak under this height, if it is lost in the noise or beside a tall one. */
  private static final double SLIGHT_HEIGHT = 0.2;

  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final SideWaves sideWaves;

  PeakOdds(Lead[] leads, ShapeLibrary shapes, SideWaves sideWaves) {
    this.leads = leads;
    this.shapes = shapes;
    this.sideWaves = sideWaves;
  }

  double of(Peak peak, FusedEnvelopes fused) {
    double prominence = fused.prominence(peak.cell(), EVEN_HEIGHT / NOISE_PEAKS) / NOISE_PEAKS;
    if (prominence > USUAL_PROMINENCE && isUsual(peak.low()) && isUsual(peak.high())) {
      return Math.min(MOST_ODDS, NOISE_POWER * Math.log(prominence)) + BEST_SHAPE_ODDS;
    }
    if (peak.height() < SLIGHT_HEIGHT && (prominence < 1 || fused.isDwarfed(peak.cell()))) {
      return Double.NEGATIVE_INFINITY;
    }
    double likeness = shapes.likeness(fused.centre(peak.cell()));
    boolean clean = fused.isClean(peak.cell());
    double least =
        LEAST_HEIGHT
            + SoftThreshold.of(likeness, FAMILIAR_FROM, FAMILIAR_TO)
                * (LEAST_FAMILIAR_HEIGHT - LEAST_HEIGHT);
    // In a clean ECG nothing blunt and small is let in for its shape: a rounded QRS has that of a P
    // wave.
    if ((clean || likeness < P_UNLIKE) && mayBePWave(peak.cell(), clean)) {
      least = clean ? LEAST_HEIGHT : least;
      least = Math.max(least, Math.min(P_MOST, P_MARGIN * sideWaves.pWave()));
    }
    double overWaves = HEIGHT_POWER * Math.log(peak.height() / least);
    double overNoise = NOISE_POWER * Math.log(prominence);
    double shape = likeness == ShapeLibrary.UNKNOWN ? 0 : shapeOdds(likeness);
    // A shape tells a beat from noise, but not from a P wave.
    return Math.min(MOST_ODDS, Math.min(overNoise, overWaves))
        + (clean && overWaves < 0 ? Math.min(0, shape) : shape);
  }

  private static double shapeOdds(double likeness) {
    double capped = Math.min(likeness, SHAPE_MOST);
    return -SHAPE_GAIN * Math.log(1 - capped * capped) - SHAPE_BIAS;
  }

  private static boolean isUsual(double height) {
    return height < USUAL && height > 1 / USUAL;
  }

  private boolean mayBePWave(int cell, boolean clean) {
    for (Lead lead : leads) {
      if (lead.isSharp(cell)
          || (clean && lead.swingMillivolts(2 * cell) > Levels.BLUNT_MILLIVOLTS)) {
        return false;
      }
    }
    return true;
  }
}
