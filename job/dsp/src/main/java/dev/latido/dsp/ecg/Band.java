package dev.latido.dsp.ecg;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * One frequency band of one lead: its envelope, the height that beats reach in it, and the floor
 * that lies between them.
 */
final class Band implements Stateful {
  /**
   * @param lagCells the delay of the filter and the smoothing together
   * @param typicalLevel the envelope of an ordinary QRS of 1 mV
   */
  record Design(Biquad[] sections, int lagCells, float typicalLevel) {
    Design(double lowHz, double highHz, int lagCells, float typicalLevel) {
      this(Butterworth.bandPass(2, lowHz, highHz, Span.RATE_HZ), lagCells, typicalLevel);
    }
  }

  private static final double LOW_A = 6;
  private static final double LOW_B = 15;
  private static final double HIGH_A = 15;
  private static final double HIGH_B = 35;
  private static final double LEVEL_RANK = 3;

  /** Where a wide QRS has its energy. T waves and moving electrodes reach into it. */
  static final Design LOW = new Design(LOW_A, LOW_B, 5, 0.35f);

  /** Only a QRS or muscle noise reaches this high. */
  static final Design HIGH = new Design(HIGH_A, HIGH_B, 3, 0.2f);

  /** Beats this many times above the floor are plain to see; more earns no more trust. */
  private static final double CLEAR_CONTRAST = 7;

  private static final double IDLE_CONTRAST = 3;
  private static final double IDLE_HEIGHT = 0.15;
  private static final double OWN_FLOOR = 0.6;
  private static final double POWER = 2;

  private static final int LEVEL_BEATS = 8;

  /** Below any amplifier's noise, so that a still lead has a floor too. */
  private static final double LEAST_MILLIVOLTS = 1e-4;

  private final Design design;
  private final double[] delays = new double[8];
  private final float[] envelope = new float[Span.CELLS];

  /** The mean of each block's envelope in float bits, which is close to a mean logarithm. */
  private final int[] floorBits = new int[Span.BLOCKS];

  private final float[] tops = new float[Span.BLOCKS];

  /** Worked out anew in each step. */
  private final float[] contrasts = new float[Span.BLOCKS];

  private final float[] weights = new float[Span.BLOCKS];

  private final float[] heights = new float[LEVEL_BEATS];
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
    Biquad first = design.sections[0];
    Biquad second = design.sections[1];
    double gain = first.b0() * second.b0();
    double d0 = delays[0];
    double d1 = delays[1];
    double d2 = delays[2];
    double d3 = delays[3];
    double p1 = delays[4];
    double p2 = delays[5];
    double p3 = delays[6];
    double p4 = delays[7];
    double power = 0;
    long bits = 0;
    float top = 0;
    for (int i = Span.NEWEST_BLOCK; i < Span.LENGTH; i++) {
      double x = gain * wave[i] + 1e-20;
      double y = x + d0;
      d0 = d1 - first.a1() * y;
      d1 = -x - first.a2() * y;
      double z = y + d2;
      d2 = d3 - second.a1() * z;
      d3 = 1e-20 - y - second.a2() * z;
      power += z * z;
      if (i % 2 == 1) {
        double mean = (power + p4 + 2 * (p1 + p3) + 2 * p2) / 16;
        float height = (float) Math.sqrt((float) (mean + LEAST_MILLIVOLTS * LEAST_MILLIVOLTS));
        envelope[i / 2 - design.lagCells] = height;
        bits += Float.floatToRawIntBits(height);
        top = Math.max(top, height);
        p4 = p3;
        p3 = p2;
        p2 = p1;
        p1 = power;
        power = 0;
      }
    }
    floorBits[Span.BLOCKS - 1] = (int) (bits / Span.BLOCK_CELLS);
    tops[Span.BLOCKS - 1] = top;
    delays[0] = d0;
    delays[1] = d1;
    delays[2] = d2;
    delays[3] = d3;
    delays[4] = p1;
    delays[5] = p2;
    delays[6] = p3;
    delays[7] = p4;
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
    float mean = Float.intBitsToFloat((int) (bits / (lastBlock - firstBlock + 1)));
    return Math.max(mean, (float) LEAST_MILLIVOLTS);
  }

  /**
   * Works out how far each block from {@code firstBlock} on can be trusted. A lead in which nothing
   * stirs may be saturated rather than clean, so it has less say than its contrast would give it.
   */
  void assess(LeadInput input, int firstBlock) {
    for (int block = firstBlock; block < Span.BLOCKS; block++) {
      int before = Math.max(0, block - 1);
      int after = Math.min(Span.BLOCKS - 1, block + 1);
      float floor = Math.max(floor(before, after), (float) OWN_FLOOR * floor(block, block));
      float contrast = input.isLiveBefore((block + 1) * Span.BLOCK) ? level / floor : 0;
      float top = Math.max(tops[block], Math.max(tops[before], tops[after]));
      double clear = Math.min(contrast, top < IDLE_HEIGHT * level ? IDLE_CONTRAST : CLEAR_CONTRAST);
      contrasts[block] = contrast;
      weights[block] = (float) Math.pow(clear, POWER);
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
    float top = 0;
    for (int cell = from; cell <= to; cell++) {
      top = Math.max(top, envelope[cell]);
    }
    return top;
  }

  float level() {
    return level;
  }

  float typicalLevel() {
    return design.typicalLevel;
  }

  void setLevel(float height) {
    level = Math.max(height, (float) LEAST_MILLIVOLTS);
    Arrays.fill(heights, level);
  }

  /** The level is the lower median of the last beats, so tall ectopic beats do not lift it. */
  void noteBeat(int cell) {
    System.arraycopy(heights, 1, heights, 0, LEVEL_BEATS - 1);
    heights[LEVEL_BEATS - 1] = Math.max(heightAt(cell), (float) LEAST_MILLIVOLTS);
    level = Float.MAX_VALUE;
    for (float height : heights) {
      int notAbove = 0;
      for (float other : heights) {
        notAbove += other <= height ? 1 : 0;
      }
      level = notAbove > LEVEL_RANK && height < level ? height : level;
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(delays);
    io.floats(envelope);
    io.ints(floorBits);
    io.floats(tops);
    io.floats(heights);
    level = io.f32(level);
  }
}
