package dev.latido.pipeline.engine;

import dev.latido.dsp.patient.MeasureTracks;
import dev.latido.dsp.patient.Track;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.pipeline.order.Segment;
import dev.latido.pipeline.order.SegmentQueue;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Micros;
import dev.latido.schema.Modality;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Hands one stream's segments to its track, a slice at a time. */
final class SegmentFeeder implements Stateful {
  private static final double SLICE_SECONDS = 1;

  /** An analysis that finishes runs its filters on this far past the last sample. */
  private static final double RUN_OUT_SECONDS = 0.1;

  /** The ECG is the widest and fastest stream. */
  private static final ChunkLimits LARGEST = ChunkLimits.of(Modality.ECG);

  private static final double ROOM_FOR_DRIFT = 1.05;
  private static final int MOST_SAMPLES =
      (int) (ROOM_FOR_DRIFT * SLICE_SECONDS * LARGEST.highestRateHz());
  private static final ThreadLocal<float[][]> SLICE =
      ThreadLocal.withInitial(() -> new float[LARGEST.mostChannels()][MOST_SAMPLES]);

  private final SegmentQueue segments;
  private final Track track;
  private final MeasureTracks measures;
  private long epochMicros;
  private Segment.Line line = Segment.Line.BLANK;

  SegmentFeeder(SegmentQueue segments, Track track, MeasureTracks measures) {
    this.measures = measures;
    this.segments = segments;
    this.track = track;
  }

  /** Whether the stream is running, or has something still to give. */
  boolean isActive() {
    return track.isRunning() || hasSegments();
  }

  boolean hasSegments() {
    return !segments.isEmpty();
  }

  /** Whether the next step ends the stream. */
  boolean isEnding() {
    return segments.peek() instanceof Segment.End;
  }

  double periodSeconds() {
    return line.periodSeconds();
  }

  /** The time of the next sample. */
  double positionSeconds() {
    return !track.isRunning() && segments.peek() instanceof Segment.Start start
        ? start.timeSeconds()
        : line.secondsAt((double) track.nextIndex());
  }

  /** No sample before this time is still to come. */
  double lastSampleSeconds() {
    return positionSeconds() - (track.isRunning() ? periodSeconds() : 0);
  }

  /** No result before this time is still to come. */
  double settledSeconds() {
    return track.isRunning() ? track.settledSeconds() : positionSeconds();
  }

  /** The end of what it has reported; far back if that is nothing. */
  double reportedSeconds() {
    return track.nextIndex() == 0 && !track.isRunning()
        ? Double.NEGATIVE_INFINITY
        : track.isRunning() ? track.settledSeconds() : line.secondsAt((double) track.nextIndex());
  }

  /** Whether it is in the middle of a stream. */
  boolean isRunning() {
    return track.isRunning();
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
    if (next instanceof Segment.End) {
      return positionSeconds() + RUN_OUT_SECONDS < limitSeconds;
    }
    return next instanceof Segment.Start start ? start.timeSeconds() < limitSeconds : next != null;
  }

  /**
   * Takes the next segment, or up to a second of it.
   *
   * @param offAt whether the device is off the body at a device time. The measures' stream ends
   *     there, and another begins when it is back
   */
  void step(
      double limitSeconds, LongPredicate offAt, Consumer<Notice> notices, Consumer<Result> found) {
    Segment next = segments.peek();
    if (next instanceof Segment.Run run) {
      feed(run, limitSeconds, offAt, found);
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
      measures.end(line, found);
      track.end(line, found);
    }
    segments.removeFirst();
  }

  private void feed(
      Segment.Run run, double limitSeconds, LongPredicate offAt, Consumer<Result> found) {
    line = run.line();
    long left = run.endIndex() - track.nextIndex();
    long allowed = line.countBefore(limitSeconds) - track.nextIndex();
    int most =
        (int) Math.min(Math.min(left, allowed), Math.round(SLICE_SECONDS / line.periodSeconds()));
    boolean off = isOff(offAt, 0);
    int count = alike(offAt, off, most);
    if (off) {
      measures.end(line, found);
    } else {
      measures.take(() -> unpack(run.chunk(), left, count), count, line, found);
    }
    track.take(unpack(run.chunk(), left, count), count, line, found);
  }

  /** How many of the next samples are all off the body, or all on it. */
  private int alike(LongPredicate offAt, boolean off, int most) {
    int count = most;
    while (count > 1 && isOff(offAt, count - 1) != off) {
      count--;
    }
    return count;
  }

  private boolean isOff(LongPredicate offAt, int samplesAhead) {
    return offAt.test(
        Micros.after(epochMicros, line.secondsAt((double) (track.nextIndex() + samplesAhead))));
  }

  /**
   * The first {@code count} of a chunk's last {@code left} samples; missing ones without a chunk.
   */
  private float[][] unpack(@Nullable ReceivedChunk chunk, long left, int count) {
    float[][] channels = Arrays.copyOf(SLICE.get(), track.channels());
    if (chunk == null) {
      for (float[] channel : channels) {
        Arrays.fill(channel, 0, count, Float.NaN);
      }
    } else {
      chunk.chunk().unpack((int) (chunk.count() - left), count, channels);
    }
    return channels;
  }

  @Override
  public void transfer(StateIo io) {
    line = line.transfer(io);
    epochMicros = io.i64(epochMicros);
    measures.transfer(io);
  }
}
