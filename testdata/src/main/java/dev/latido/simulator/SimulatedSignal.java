package dev.latido.simulator;

import java.util.List;

/** One sensor's endless samples. They are the same however they are cut into blocks. */
public abstract class SimulatedSignal {
  private final double rateHz;
  private final List<String> labels;
  private long position;

  SimulatedSignal(double rateHz, List<String> labels) {
    this.rateHz = rateHz;
    this.labels = labels;
  }

  public final double rateHz() {
    return rateHz;
  }

  public final List<String> labels() {
    return labels;
  }

  /** The index of the next sample, whose time is this over the rate. */
  public final long position() {
    return position;
  }

  /** The next samples, as {@code [channel][sample]}. */
  public final float[][] next(int samples) {
    SampleWindow block = new SampleWindow(position, rateHz, new float[labels.size()][samples]);
    fill(block);
    position += samples;
    return block.channels();
  }

  /** The samples not yet taken whose time is before {@code seconds}. */
  public final float[][] until(double seconds) {
    long end = (long) Math.ceil(seconds * rateHz - 1e-6);
    return next(Math.toIntExact(Math.max(0, end - position)));
  }

  abstract void fill(SampleWindow block);
}
