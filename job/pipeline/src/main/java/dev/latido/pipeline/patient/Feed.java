package dev.latido.pipeline.patient;

import dev.latido.dsp.patient.Track;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.pipeline.order.Segment;
import dev.latido.pipeline.order.SegmentQueue;
import dev.latido.schema.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands one modality's segments to its track, a slice at a time. */
final class Feed implements Stateful {
  private static final double SLICE_SECONDS = 1;

  /** One slice of the widest, fastest stream, with room for drift. */
  private static final ThreadLocal<float[][]> SLICE =
      ThreadLocal.withInitial(() -> new float[16][2100]);

  private final SegmentQueue segments;
  private final Track track;
  private Segment.Line line = Segment.Line.BLANK;
  private long epochMicros;

  Feed(SegmentQueue segments, Track track) {
    this.segments = segments;
    this.track = track;
  }

  /** Whether the stream is running, or has something still to give. */
  boolean isActive() {
    return track.isRunning() || segments.peek() != null;
  }

  /** The time of the next sample. */
  double positionSeconds() {
    return segments.peek() instanceof Segment.Start start
        ? start.timeSeconds()
        : line.secondsAt((double) track.nextIndex());
  }

  /** No sample before this time is still to come. */
  double lastSampleSeconds() {
    return positionSeconds() - (track.isRunning() ? line.periodSeconds() : 0);
  }

  /** No result before this time is still to come. */
  double settledSeconds() {
    return track.isRunning() ? track.settledSeconds() : positionSeconds();
  }

  /** The device time at which the timeline reads zero. */
  long epochMicros() {
    return epochMicros;
  }

  /** The chunk that the next step reads, if it reads one. */
  @Nullable ReceivedChunk nextChunk() {
    return segments.peek() instanceof Segment.Run run ? run.chunk() : null;
  }

  /** Whether a step can be taken without a sample at or past {@code limitSeconds}. */
  boolean canStep(double limitSeconds) {
    Segment next = segments.peek();
    if (next instanceof Segment.Run run) {
      return run.line().countBefore(limitSeconds) > track.nextIndex();
    }
    return next instanceof Segment.Start start ? start.timeSeconds() < limitSeconds : next != null;
  }

  void step(double limitSeconds, Consumer<Notice> notices, List<Result> found) {
    Segment next = segments.peek();
    if (next instanceof Segment.Run run) {
      feed(run, limitSeconds, found);
      if (track.nextIndex() < run.endIndex()) {
        return;
      }
    } else if (next instanceof Segment.Start start) {
      epochMicros = start.epochMicros();
      line = new Segment.Line(start.timeSeconds(), 1 / start.source().format().rateHz());
      track.start(start.source().format(), start.timeSeconds());
    } else if (next instanceof Notice notice) {
      notices.accept(notice);
    } else {
      track.finish(line, found);
    }
    segments.removeFirst();
  }

  private void feed(Segment.Run run, double limitSeconds, List<Result> found) {
    line = run.line();
    long left = run.endIndex() - track.nextIndex();
    long allowed = line.countBefore(limitSeconds) - track.nextIndex();
    int count =
        (int) Math.min(Math.min(left, allowed), Math.round(SLICE_SECONDS / line.periodSeconds()));
    float[][] channels = Arrays.copyOf(SLICE.get(), track.channels());
    ReceivedChunk chunk = run.chunk();
    if (chunk == null) {
      for (float[] channel : channels) {
        Arrays.fill(channel, 0, count, Float.NaN);
      }
    } else {
      Samples.unpack(chunk.chunk(), (int) (Samples.count(chunk.chunk()) - left), count, channels);
    }
    track.accept(channels, count, line, found);
  }

  @Override
  public void transfer(StateIo io) {
    line = line.transfer(io);
    epochMicros = io.i64(epochMicros);
  }
}
