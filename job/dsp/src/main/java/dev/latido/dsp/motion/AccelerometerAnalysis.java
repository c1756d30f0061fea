package dev.latido.dsp.motion;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A patient's accelerometer, through any number of streams. It emits {@link MotionFrame}s, and
 * keeps the latest acceleration by time for the {@link MotionStage} of the patient's PPG.
 */
public final class AccelerometerAnalysis implements StreamAnalysis {
  /**
   * While the accelerometer flows, it must be fed this far beyond a PPG sample before that sample
   * is, and at most 1.5 s further.
   */
  public static final double LEAD_SECONDS = 0.3;

  private final MotionSettings settings;
  private StreamFormat format = StreamFormat.BLANK;
  private @Nullable AccelerometerStream stream;
  private @Nullable AccelerationRing ring;

  private AccelerometerAnalysis shown = this;

  public AccelerometerAnalysis(MotionSettings settings) {
    this.settings = settings;
  }

  /** Begins a stream of one to three axes in g, at any time on the timeline. */
  public void start(StreamFormat format) {
    if (format.channels() < 1 || format.channels() > AccelerationRing.AXES) {
      throw new IllegalArgumentException(
          "an accelerometer has 1 to 3 axes, but this one has " + format.channels());
    }
    this.format = format;
    stream = new AccelerometerStream(format, settings);
    if (ring == null) {
      ring = new AccelerationRing();
    }
  }

  @Override
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    if (stream == null || ring == null) {
      throw new IllegalStateException("the accelerometer stream has not been started");
    }
    stream.accept(channels, from, to, time, ring, out);
  }

  /** Frames never wait. The ring stays, since the PPG has yet to read its end. */
  @Override
  public void finish(Timebase time, Consumer<Result> out) {
    stream = null;
  }

  /** Shows a PPG the acceleration of another, or with null its own. This is not saved. */
  public void standFor(@Nullable AccelerometerAnalysis other) {
    shown = other == null ? this : other;
  }

  /** Null until the first stream starts. */
  @Nullable AccelerationRing ring() {
    return shown.ring;
  }

  /** The label of an axis of the latest stream; an axis that it lacks reads as zero. */
  String axisLabel(int axis) {
    return axis < shown.format.channels() ? shown.format.labels().get(axis) : "";
  }

  @Override
  public void transfer(StateIo io) {
    format = format.transfer(io);
    stream = io.optional(stream, () -> new AccelerometerStream(format, settings));
    ring = io.optional(ring, AccelerationRing::new);
  }
}
