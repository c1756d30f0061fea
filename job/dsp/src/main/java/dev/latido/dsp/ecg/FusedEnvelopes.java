package dev.latido.dsp.ecg;

import dev.latido.dsp.kernel.FloatKernels;
import java.util.Arrays;

/**
 * The envelopes of all leads averaged into one for each band. Each is scaled so that a usual beat
 * reaches 1, and weighted by how clean it is in that block. This is working space for one step.
 */
final class FusedEnvelopes {
  /** A complex reaches this many cells to each side of its peak. */
  static final int COMPLEX_CELLS = 6;

  /** Above this height a lead counts for less, so that one artefact cannot outvote the rest. */
  private static final double KNEE = 1.2;

  private static final float ABOVE_KNEE = 0.2f;

  /** A wide complex shows in the low band alone, and counts this much there. */
  private static final double WIDE = 0.55;

  /** The low band alone is believed when it has this share of the weight, or more. */
  private static final double WIDE_TRUST = 0.05;

  /** Under this floor in the low band, a small peak is a wave of the heart's own. */
  private static final double CLEAN_FLOOR = 0.1;

  /** A peak is dwarfed by one this many times as tall, within the reach of P and T waves. */
  private static final float DWARFED = 4;

  private static final int SIDE_WAVE_CELLS = Span.cells(0.4);

  private final float[] low = new float[Span.CELLS];
  private final float[] high = new float[Span.CELLS];
  private final float[] height = new float[Span.CELLS];
  private final double[] lowShare = new double[Span.BLOCKS];
  private final double[] lowFloor = new double[Span.BLOCKS];
  private final double[] highFloor = new double[Span.BLOCKS];
  private int firstCell;

  void fuse(Lead[] leads, int firstBlock) {
    firstCell = firstBlock * Span.BLOCK_CELLS;
    Arrays.fill(low, firstCell, Span.CELLS, 0);
    Arrays.fill(high, firstCell, Span.CELLS, 0);
    for (int block = firstBlock; block < Span.BLOCKS; block++) {
      fuseBlock(leads, block);
    }
  }

  private void fuseBlock(Lead[] leads, int block) {
    double lowWeight = Double.MIN_NORMAL;
    double highWeight = Double.MIN_NORMAL;
    for (Lead lead : leads) {
      lowWeight += lead.low().weight(block);
      highWeight += lead.high().weight(block);
    }
    lowFloor[block] = 0;
    highFloor[block] = 0;
    for (Lead lead : leads) {
      lowFloor[block] += add(lead.low(), lead.low().weight(block) / lowWeight, block, low);
      highFloor[block] += add(lead.high(), lead.high().weight(block) / highWeight, block, high);
    }
    lowShare[block] = lowWeight / (lowWeight + highWeight);
    float share = (float) lowShare[block];
    float wide = (float) (WIDE * SoftThreshold.of(share, 0, WIDE_TRUST));
    int from = block * Span.BLOCK_CELLS;
    FloatKernels.FASTEST.mix(height, from, Span.BLOCK_CELLS, high, low, share, wide);
  }

  /** Adds one block of a band to {@code sum}, and returns its part of the floor. */
  private static double add(LeadBand band, double share, int block, float[] sum) {
    if (share < 1e-6) {
      return 0;
    }
    float scale = (float) (share / band.level());
    float knee = (float) (share * KNEE);
    int from = block * Span.BLOCK_CELLS;
    FloatKernels.FASTEST.addCompressed(
        sum, from, Span.BLOCK_CELLS, band.envelope(), scale, knee, ABOVE_KNEE);
    return share / band.contrast(block);
  }

  /** Both bands by their weights, or the low band alone where that is taller. */
  float[] height() {
    return height;
  }

  Peak peakAt(int cell) {
    return new Peak(cell, height[cell], low[cell], high[cell]);
  }

  /**
   * The position of the middle of the complex that peaks at a cell: the centroid of its top half.
   */
  int centre(int cell) {
    float half = height[cell] / 2;
    float moment = 0;
    float mass = Float.MIN_NORMAL;
    for (int away = -COMPLEX_CELLS; away <= COMPLEX_CELLS; away++) {
      float above = height[cell + away] - half;
      if (above > 0) {
        moment += away * above;
        mass += above;
      }
    }
    return 2 * cell + Math.round(2 * moment / mass);
  }

  boolean isClean(int cell) {
    return lowFloor[cell / Span.BLOCK_CELLS] < CLEAN_FLOOR;
  }

  boolean isDwarfed(int cell) {
    float tall = DWARFED * height[cell];
    int to = Math.min(Span.KNOWN_CELLS, cell + SIDE_WAVE_CELLS);
    for (int other = Math.max(firstCell, cell - SIDE_WAVE_CELLS); other < to; other++) {
      if (height[other] > tall) {
        return true;
      }
    }
    return false;
  }

  /** A cell's height over the floor, in both bands or in the low one alone. */
  double prominence(int cell, double mostFloor) {
    int block = cell / Span.BLOCK_CELLS;
    double share = lowShare[block];
    double both = share * low[cell] + (1 - share) * high[cell];
    double floor = share * lowFloor[block] + (1 - share) * highFloor[block];
    double alone = Math.min(WIDE * low[cell], height[cell]);
    return Math.max(
        both / Math.min(mostFloor, floor), alone / Math.min(mostFloor, lowFloor[block]));
  }
}
