package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.signal.Frame;
import java.util.Arrays;

/**
 * Up to one frame of every channel at the working rate, with what the sensors and the motion stage
 * said at each sample. Each stage takes a block in one loop, and the next still sees every sample
 * as of its own moment, so where blocks end changes no result. There is one for each thread.
 */
final class Block {
  static final int LONGEST = samples(Frame.SECONDS);

  private static final ThreadLocal<Block> OF_THREAD = ThreadLocal.withInitial(Block::new);

  private final double[] scratch = new double[LONGEST];
  private final boolean[] moving = new boolean[LONGEST];
  private final double[] residualMotion = new double[LONGEST];
  private double[][] values = {};
  private byte[][] conditions = {};
  private long first;
  private int length;

  private Block() {}

  /** This thread's block, empty and at rest. Its first sample will have the index {@code first}. */
  static Block open(int channels, long first) {
    Block block = OF_THREAD.get();
    if (block.values.length < channels) {
      block.values = new double[channels][LONGEST];
      block.conditions = new byte[channels][LONGEST];
    }
    Arrays.fill(block.moving, false);
    block.first = first;
    block.length = 0;
    return block;
  }

  /** Makes room for one more sample, and returns its place in the arrays. */
  int extend() {
    return length++;
  }

  int length() {
    return length;
  }

  long firstIndex() {
    return first;
  }

  long lastIndex() {
    return first + length - 1;
  }

  int placeOf(long index) {
    return (int) (index - first);
  }

  double[] values(int channel) {
    return values[channel];
  }

  /** In the terms of {@link SensorWatch}. */
  byte[] conditions(int channel) {
    return conditions[channel];
  }

  /** Room for one channel's samples, which anyone may overwrite. */
  double[] scratch() {
    return scratch;
  }

  void noteMotion(int place, double residual) {
    moving[place] = true;
    residualMotion[place] = residual;
  }

  boolean isMoving(int place) {
    return moving[place];
  }

  double residualMotion(int place) {
    return moving[place] ? residualMotion[place] : 0;
  }
}
