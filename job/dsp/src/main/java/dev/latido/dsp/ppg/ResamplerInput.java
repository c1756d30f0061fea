package dev.latido.dsp.ppg;

/**
 * Some inputs of every channel on their way to the {@link Resampler}, each with the condition that
 * its sensor was in. This is working space: there is one for each thread.
 */
final class ResamplerInput {
  static final int MOST_INPUTS = 256;

  private static final ThreadLocal<ResamplerInput> OF_THREAD =
      ThreadLocal.withInitial(ResamplerInput::new);

  private final int[] kernelStarts = new int[WorkingBlock.LONGEST];
  private final int[] lineStarts = new int[WorkingBlock.LONGEST];
  private double[][] lines = new double[1][0];
  private byte[][] conditions = new byte[1][MOST_INPUTS];
  private WorkingBlock block = new WorkingBlock(1);
  private int start;

  private ResamplerInput() {}

  /** {@code start} is the room that each line keeps for earlier inputs. */
  static ResamplerInput ofThread(int channels, int start) {
    ResamplerInput slice = OF_THREAD.get();
    if (slice.lines.length < channels || slice.lines[0].length < start + MOST_INPUTS) {
      int rows = Math.max(channels, slice.lines.length);
      slice.lines = new double[rows][Math.max(start + MOST_INPUTS, slice.lines[0].length)];
      slice.conditions = new byte[rows][MOST_INPUTS];
      slice.block = new WorkingBlock(rows);
    }
    slice.start = start;
    return slice;
  }

  /** A channel's inputs, from {@link #start} on. */
  double[] line(int channel) {
    return lines[channel];
  }

  int start() {
    return start;
  }

  /** Where the resampler puts its outputs. */
  WorkingBlock block() {
    return block;
  }

  /** For each output of a block, where its kernel begins in the resampler's table. */
  int[] kernelStarts() {
    return kernelStarts;
  }

  /** For each output of a block, where its inputs begin in the lines. */
  int[] lineStarts() {
    return lineStarts;
  }

  byte[] conditions(int channel) {
    return conditions[channel];
  }
}
