package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.kernel.Kernels;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Up to one frame of every channel at the working rate, with what the sensors and the motion stage
 * said at each sample. Each stage takes a block in one loop, and the next still sees every sample
 * as of its own moment, so where blocks end changes no result. This is working space.
 */
final class WorkingBlock {
  static final int LONGEST = samples(Frame.SECONDS);

  private final double[] scratch = new double[Kernels.LANES * LONGEST];
  private final boolean[] moving = new boolean[LONGEST];
  private final double[] residualMotion = new double[LONGEST];
  private final double[][] values;
  private final byte[][] conditions;
  private long first;
  private int length;
  private @Nullable Result window;
  private long windowIndex;

  WorkingBlock(int channels) {
    values = new double[channels][LONGEST];
    conditions = new byte[channels][LONGEST];
  }

  /** Begins anew, at rest, with {@code count} samples from an index on. */
  void open(long firstIndex, int count) {
    Arrays.fill(moving, false);
    first = firstIndex;
    length = count;
    window = null;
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

  /** In the terms of {@link SensorCheck}. */
  byte[] conditions(int channel) {
    return conditions[channel];
  }

  /** Room for a vector's worth of values for each sample, which anyone may overwrite. */
  double[] scratch() {
    return scratch;
  }

  void noteMotion(int place, double residual) {
    moving[place] = true;
    residualMotion[place] = residual;
  }

  /** Holds the coherence window that a sample completed. They are seconds apart. */
  void noteWindow(long index, Result found) {
    window = found;
    windowIndex = index;
  }

  /** The next index, from one on, that has a window; the last if none has. */
  long stopFrom(long index) {
    return window != null && windowIndex >= index ? windowIndex : lastIndex();
  }

  @Nullable Result windowAt(long index) {
    return index == windowIndex ? window : null;
  }

  boolean isMoving(int place) {
    return moving[place];
  }

  double residualMotion(int place) {
    return moving[place] ? residualMotion[place] : 0;
  }
}
