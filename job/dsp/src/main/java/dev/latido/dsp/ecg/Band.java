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
final class Band implements Stateful {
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

  private static final int LEVEL_BEATS = 8;

  /** Keeps decaying filter states out of the subnormal range, where arithmetic is slow. */
  private static final float FLOOR = 1e-12f;

  /** Below any amplifier's noise, so that a still lead has a floor too. */
  private static final float LEAST_MILLIVOLTS = 1e-4f;

  private static final int KEPT_POWERS = 4;
  private static final ThreadLocal<float[]> POWERS =
      ThreadLocal.withInitial(() -> new float[KEPT_POWERS + Span.BLOCK_CELLS]);

  private final Design design;

  /** The last two outputs of each section, and the powers of the last four cells. */
  private final float[] delays = new float[4 + KEPT_POWERS];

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

  Band(Design design) {
    this.design = design;
    setLevel(design.typicalLevel);
  }

  /** Slides along, and takes in the newest block of {@code wave}. */
  void advance(float[] wave) {
    System.arraycopy(envelope, Span.BLOCK_CELLS, envelope, 0, Span.CELLS - Span.BLOCK_CELLS);
    System.arraycopy(floorBits, 1, floorBits, 0, Span.BLOCKS - 1);
    System.arraycopy(tops, 1, tops, 0, Span.BLOCKS - 1);
    filter(wave);
    long bits = 0;
    int top = 0;
    int first = Span.NEWEST_BLOCK / 2 - design.lagCells;
    for (int cell = first; cell < first + Span.BLOCK_CELLS; cell++) {
      bits += Float.floatToRawIntBits(envelope[cell]);
      top = Math.max(top, Float.floatToRawIntBits(envelope[cell]));
    }
    floorBits[Span.BLOCKS - 1] = (int) (bits / Span.BLOCK_CELLS);
    tops[Span.BLOCKS - 1] = Float.intBitsToFloat(top);
  }

  /** Both sections have the numerator 1 - 1/z², and are in direct form I, two samples a turn. */
  private void filter(float[] wave) {
    Biquad first = design.sections[0];
    Biquad second = design.sections[1];
    float a1 = (float) first.a1();
    float a2 = (float) first.a2();
    float c1 = (float) second.a1();
    float c2 = (float) second.a2();
    float y1 = delays[0];
    float y2 = delays[1];
    float z1 = delays[2];
    float z2 = delays[3];
    float[] powers = POWERS.get();
    System.arraycopy(delays, 4, powers, 0, KEPT_POWERS);
    for (int cell = 0; cell < Span.BLOCK_CELLS; cell++) {
      int at = Span.NEWEST_BLOCK + 2 * cell;
      float even = wave[at] - wave[at - 2] + FLOOR - a2 * y2 - a1 * y1;
      float odd = wave[at + 1] - wave[at - 1] - a2 * y1 - a1 * even;
      z2 = even - y2 + FLOOR - c2 * z2 - c1 * z1;
      z1 = odd - y1 - c2 * z1 - c1 * z2;
      y2 = even;
      y1 = odd;
      powers[KEPT_POWERS + cell] = z2 * z2 + z1 * z1;
    }
    delays[0] = y1;
    delays[1] = y2;
    delays[2] = z1;
    delays[3] = z2;
    System.arraycopy(powers, Span.BLOCK_CELLS, delays, 4, KEPT_POWERS);
    double gain = first.b0() * second.b0();
    FloatKernels.FASTEST.smoothedRoots(
        envelope,
        Span.NEWEST_BLOCK / 2 - design.lagCells,
        Span.BLOCK_CELLS,
        powers,
        (float) (gain * gain / 16),
        LEAST_MILLIVOLTS * LEAST_MILLIVOLTS);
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

  @Override
  public void transfer(StateIo io) {
    io.floats(delays);
    io.floats(envelope);
    io.ints(floorBits);
    io.floats(tops);
    io.floats(heights);
    io.floats(sorted);
    level = io.f32(level);
  }
}
