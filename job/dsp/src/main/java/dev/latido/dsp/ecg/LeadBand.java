package dev.latido.dsp.ecg;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.kernel.FloatKernels;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * One frequency band of one lead: its envelope, the height that beats reach in it, and the floor
 * that lies between them.
 */
final class LeadBand implements Stateful {
  /**
   * A band's filter.
   *
   * @param lagCells the delay of the filter and the smoothing together
   * @param typicalLevel the envelope of an ordinary QRS of 1 mV
   */
  record Design(Biquad[] sections, int lagCells, float typicalLevel) {}

  /** Where a wide QRS has its energy. T waves and moving electrodes reach into it. */
  static final Design LOW = new Design(Butterworth.bandPass(2, 6, 15, Span.RATE_HZ), 5, 0.35f);

  /** Only a QRS or muscle noise reaches this high. */
  static final Design HIGH = new Design(Butterworth.bandPass(2, 15, 35, Span.RATE_HZ), 3, 0.2f);

  /** Beats this many times above the floor are plain to see; more earns no more trust. */
  private static final float CLEAR_CONTRAST = 7;

  /** The most that counts for a band in which nothing has reached this share of a beat. */
  private static final float IDLE_CONTRAST = 3;

  private static final float IDLE_HEIGHT = 0.15f;

  /** A short burst of noise raises the floor of its own block to this share of its own mean. */
  private static final float OWN_FLOOR = 0.6f;

  /**
   * A peak under this many times the floor may be noise, which must not lift the level over the
   * QRS.
   */
  private static final float NOISE_PEAKS = 2.5f;

  private static final int LEVEL_BEATS = 8;

  /** Below any amplifier's noise, so that a still lead has a floor too. */
  private static final float LEAST_MILLIVOLTS = 1e-4f;

  private final Design design;

  private final float[] envelope = new float[Span.CELLS];

  /** The mean of each block's envelope in float bits, which is close to a mean logarithm. */
  private final int[] floorBits = new int[Span.BLOCKS];

  private final float[] tops = new float[Span.BLOCKS];

  /** Worked out anew in each step. */
  private final float[] contrasts = new float[Span.BLOCKS];

  private final float[] weights = new float[Span.BLOCKS];

  /** The heights of the last beats, in order of time and in order of size. */
  private final float[] heights = new float[LEVEL_BEATS];

  private final float[] sorted = new float[LEVEL_BEATS];
  private float level;

  LeadBand(Design design) {
    this.design = design;
    setLevel(design.typicalLevel);
  }

  /** Slides along by a block. What lay before cell {@code kept} is lost. */
  void slide(int kept) {
    System.arraycopy(envelope, kept, envelope, kept - Span.BLOCK_CELLS, Span.CELLS - kept);
    System.arraycopy(floorBits, 1, floorBits, 0, Span.BLOCKS - 1);
    System.arraycopy(tops, 1, tops, 0, Span.BLOCKS - 1);
  }

  /** Takes the powers of the newest block, and of the four cells before. */
  void take(float[] powers) {
    int first = Span.NEWEST_BLOCK / 2 - design.lagCells;
    double gain = design.sections[0].b0() * design.sections[1].b0();
    float least = LEAST_MILLIVOLTS * LEAST_MILLIVOLTS;
    FloatKernels.FASTEST.smoothedRoots(
        envelope, first, Span.BLOCK_CELLS, powers, (float) (gain * gain / 16), least);
    long bits = 0;
    int top = 0;
    for (int cell = first; cell < first + Span.BLOCK_CELLS; cell++) {
      bits += Float.floatToRawIntBits(envelope[cell]);
      top = Math.max(top, Float.floatToRawIntBits(envelope[cell]));
    }
    floorBits[Span.BLOCKS - 1] = (int) (bits / Span.BLOCK_CELLS);
    tops[Span.BLOCKS - 1] = Float.intBitsToFloat(top);
  }

  /** RMS millivolts over the 70 ms around each cell. */
  float[] envelope() {
    return envelope;
  }

  /** The geometric mean of the envelope over these blocks, which beats hardly raise. */
  float floor(int firstBlock, int lastBlock) {
    long bits = 0;
    for (int block = firstBlock; block <= lastBlock; block++) {
      bits += floorBits[block];
    }
    float mean = Float.intBitsToFloat((int) (bits / (double) (lastBlock - firstBlock + 1)));
    return Math.max(mean, LEAST_MILLIVOLTS);
  }

  /**
   * Works out how far each block from {@code firstBlock} on can be trusted. A lead in which nothing
   * stirs may be saturated rather than clean, so it has less say than its contrast would give it.
   */
  void assess(LeadInput input, int firstBlock) {
    for (int block = firstBlock; block < Span.BLOCKS; block++) {
      int before = Math.max(0, block - 1);
      int after = Math.min(Span.BLOCKS - 1, block + 1);
      float floor = Math.max(floor(before, after), OWN_FLOOR * floor(block, block));
      float contrast = input.isLiveBefore((block + 1) * Span.BLOCK) ? level / floor : 0;
      float top = Math.max(tops[block], Math.max(tops[before], tops[after]));
      float clear = Math.min(contrast, top < IDLE_HEIGHT * level ? IDLE_CONTRAST : CLEAR_CONTRAST);
      contrasts[block] = contrast;
      weights[block] = clear * clear;
    }
  }

  /** How many times a beat stands above the floor around a block; 0 where the lead is dead. */
  float contrast(int block) {
    return contrasts[block];
  }

  /** The say that this band has beside the others. */
  float weight(int block) {
    return weights[block];
  }

  /** The envelope's top within 30 ms of a cell. */
  float heightAt(int cell) {
    return top(cell - 2, cell + 2);
  }

  /** The envelope's top from one cell to another, both included. */
  float top(int from, int to) {
    // Floats that are not negative sort as their bits do, and whole numbers compare faster.
    int top = 0;
    for (int cell = from; cell <= to; cell++) {
      top = Math.max(top, Float.floatToRawIntBits(envelope[cell]));
    }
    return Float.intBitsToFloat(top);
  }

  float level() {
    return level;
  }

  float typicalLevel() {
    return design.typicalLevel;
  }

  void setLevel(float height) {
    level = Math.max(height, LEAST_MILLIVOLTS);
    Arrays.fill(heights, level);
    Arrays.fill(sorted, level);
  }

  /** The level is the lower median of the last beats, so tall ectopic beats do not lift it. */
  void noteBeat(int cell) {
    float oldest = heights[0];
    float newest = Math.max(heightAt(cell), LEAST_MILLIVOLTS);
    int block = cell / Span.BLOCK_CELLS;
    if (newest > level
        && newest
            < NOISE_PEAKS * floor(Math.max(0, block - 1), Math.min(Span.BLOCKS - 1, block + 1))) {
      newest = level;
    }
    System.arraycopy(heights, 1, heights, 0, LEVEL_BEATS - 1);
    heights[LEVEL_BEATS - 1] = newest;
    int at = 0;
    while (sorted[at] != oldest) {
      at++;
    }
    for (; at > 0 && sorted[at - 1] > newest; at--) {
      sorted[at] = sorted[at - 1];
    }
    for (; at < LEVEL_BEATS - 1 && sorted[at + 1] < newest; at++) {
      sorted[at] = sorted[at + 1];
    }
    sorted[at] = newest;
    level = sorted[LEVEL_BEATS / 2 - 1];
  }

  /** Moves all but the envelope; see {@link Lead#transferSpan}. */
  @Override
  public void transfer(StateIo io) {
    io.ints(floorBits);
    io.floats(tops);
    io.floats(heights);
    io.floats(sorted);
    level = io.f32(level);
  }
}
