package dev.latido.pipeline.order;

import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import org.jspecify.annotations.Nullable;

/** A piece of a stream that has been put in order, and waits its turn to be analysed. */
public sealed interface Segment permits Segment.Start, Segment.Run, Segment.End, Notice {
  /**
   * A stream begins.
   *
   * @param epochMicros the device time at which the patient's timeline reads zero
   */
  record Start(Source source, long epochMicros, double timeSeconds) implements Segment {}

  /**
   * The stream's samples up to {@code endIndex}.
   *
   * @param chunk whose last sample is the run's last; null when the samples are missing
   */
  record Run(@Nullable ReceivedChunk chunk, long endIndex, Line line) implements Segment {}

  /** The stream ends. */
  record End() implements Segment {}

  /** A stream's timebase as it stood when a chunk was placed. */
  record Line(double firstSeconds, double periodSeconds) implements Timebase {
    public static final Line BLANK = new Line(0, 1);

    @Override
    public double secondsAt(double sampleIndex) {
      return firstSeconds + sampleIndex * periodSeconds;
    }

    /** The number of samples that lie before {@code seconds}. */
    public long countBefore(double seconds) {
      return (long) Math.min(1e18, Math.ceil((seconds - firstSeconds) / periodSeconds - 1e-3));
    }

    public Line transfer(StateIo io) {
      return new Line(io.f64(firstSeconds), io.f64(periodSeconds));
    }
  }

  /** Saves this segment, or returns the stored one, whichever kind it is. */
  default Segment transfer(StateIo io) {
    if (io.bool(this instanceof Run)) {
      Run run = this instanceof Run own ? own : new Run(null, 0, Line.BLANK);
      ReceivedChunk chunk = run.chunk();
      if (io.bool(chunk != null)) {
        if (chunk == null) {
          chunk = ReceivedChunk.restore(io);
        } else {
          chunk.save(io);
        }
      }
      return new Run(chunk, io.i64(run.endIndex()), run.line().transfer(io));
    }
    if (io.bool(this instanceof Start)) {
      Start start = this instanceof Start own ? own : new Start(Source.BLANK, 0, 0);
      return new Start(
          start.source().transfer(io), io.i64(start.epochMicros()), io.f64(start.timeSeconds()));
    }
    if (io.bool(this instanceof Notice)) {
      return (this instanceof Notice own ? own : Notice.BLANK).transferFields(io);
    }
    return new End();
  }
}
