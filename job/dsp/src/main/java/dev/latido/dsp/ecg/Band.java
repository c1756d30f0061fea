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

  private static final double LOW_A = 5;
  private static final double LOW_B = 15;
  private static final double HIGH_A = 15;
  private static final double HIGH_B = 35;
  private static final double LEVEL_RANK = 3;

  /** Where a wide QRS has its energy. T waves and moving electrodes reach into it. */
  static final Design LOW = new Design(LOW_A, LOW_B, 5, 0.2f);

  /** Only a QRS or muscle noise reaches this high. */
  static final Design HIGH = new Design(HIGH_A, HIGH_B, 3, 0.1f);

  private static final int LEVEL_BEATS = 8;

  /** Below any amplifier's noise, so that a still lead has a floor too. */
  private static final double LEAST_MILLIVOLTS = 1e-4;

  private final Design design;
  private final double[] delays = new double[8];
  private final float[] envelope = new float[Span.CELLS];

  /** The mean of each block's envelope in float bits, which is close to a mean logarithm. */
  private final int[] floorBits = new int[Span.BLOCKS];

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
        p4 = p3;
        p3 = p2;
        p2 = p1;
        p1 = power;
        power = 0;
      }
    }
    floorBits[Span.BLOCKS - 1] = (int) (bits / Span.BLOCK_CELLS);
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

  /** The envelope's top within 30 ms of a cell. */
  float heightAt(int cell) {
    float height = 0;
    for (int i = cell - 2; i <= cell + 2; i++) {
      height = envelope[i] > height ? envelope[i] : height;
    }
    return height;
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
    io.floats(heights);
    level = io.f32(level);
  }
}
