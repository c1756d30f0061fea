package dev.latido.dsp.ecg;

import java.util.Arrays;

/**
 * The envelopes of all leads averaged into one for each band. Each is scaled so that a usual beat
 * reaches 1, and weighted by how clean it is in that block. This is working space for one step.
 */
final class FusedEnvelopes {
  /** Above this height a lead counts for less and less, so one artefact cannot outvote the rest. */
  private static final double KNEE = 1.2;

  private static final double ABOVE_KNEE = 0.2;

  /** A wide complex shows in the low band alone, and counts this much there. */
  private static final double WIDE = 0.55;

  /** The low band alone is believed when it has this share of the weight, or more. */
  private static final double WIDE_TRUST = 0.05;

  private static final double CENTRE_LEVEL = 0.5;

  private static final double CLEAN_FLOOR = 0.1;

  private final float[] low = new float[Span.CELLS];
  private final float[] high = new float[Span.CELLS];
  private final float[] height = new float[Span.CELLS];
  private final double[] lowShare = new double[Span.BLOCKS];
  private final double[] lowNoise = new double[Span.BLOCKS];
  private final double[] highNoise = new double[Span.BLOCKS];

  void fuse(Lead[] leads, int block) {
    int from = block * Span.BLOCK_CELLS;
    int to = from + Span.BLOCK_CELLS;
    double lowWeight = Double.MIN_NORMAL;
    double highWeight = Double.MIN_NORMAL;
    for (Lead lead : leads) {
      lowWeight += lead.low().weight(block);
      highWeight += lead.high().weight(block);
    }
    Arrays.fill(low, from, to, 0);
    Arrays.fill(high, from, to, 0);
    lowNoise[block] = 0;
    highNoise[block] = 0;
    for (Lead lead : leads) {
      lowNoise[block] += add(lead.low(), lead.low().weight(block) / lowWeight, block, low);
      highNoise[block] += add(lead.high(), lead.high().weight(block) / highWeight, block, high);
    }
    lowShare[block] = lowWeight / (lowWeight + highWeight);
    float share = (float) lowShare[block];
    float wide = (float) (WIDE * Ramp.of(share, 0, WIDE_TRUST));
    for (int cell = from; cell < to; cell++) {
      height[cell] = Math.max(high[cell] + share * (low[cell] - high[cell]), wide * low[cell]);
    }
  }

  /** Adds one block of a band to {@code sum}, and returns its part of the noise. */
  private static double add(Band band, double share, int block, float[] sum) {
    if (share < 1e-6) {
      return 0;
    }
    float[] envelope = band.envelope();
    float scale = (float) (share / band.level());
    float upperScale = (float) (ABOVE_KNEE * scale);
    float upperBase = (float) (share * KNEE * (1 - ABOVE_KNEE));
    int from = block * Span.BLOCK_CELLS;
    for (int cell = from; cell < from + Span.BLOCK_CELLS; cell++) {
      sum[cell] += Math.min(scale * envelope[cell], upperBase + upperScale * envelope[cell]);
    }
    return share / band.contrast(block);
  }

  /** Both bands by their weights, or the low band alone where that is taller. */
  float[] height() {
    return height;
  }

  /** The position of the middle of the complex that peaks at a cell. */
  int centre(int cell) {
    float half = (float) CENTRE_LEVEL * height[cell];
    float moment = 0;
    float mass = Float.MIN_NORMAL;
    for (int away = -6; away <= 6; away++) {
      float above = Math.max(0, height[cell + away] - half);
      moment += away * above;
      mass += above;
    }
    return 2 * cell + Math.round(2 * moment / mass);
  }

  float low(int cell) {
    return low[cell];
  }

  /** Whether the low band's floor is so low that a small peak is a wave of the heart's own. */
  boolean isClean(int cell) {
    return lowNoise[cell / Span.BLOCK_CELLS] < CLEAN_FLOOR;
  }

  float high(int cell) {
    return high[cell];
  }

  /** The height in both bands together over their floor. */
  double prominence(int cell, double mostFloor) {
    int block = cell / Span.BLOCK_CELLS;
    double share = lowShare[block];
    double both = share * low[cell] + (1 - share) * high[cell];
    double floor = share * lowNoise[block] + (1 - share) * highNoise[block];
    return Math.max(
        both / Math.min(mostFloor, floor),
        WIDE * Math.min(low[cell], height[cell] / WIDE) / Math.min(mostFloor, lowNoise[block]));
  }
}
