package dev.latido.pipeline.patient;

import dev.latido.dsp.patient.Track;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.pipeline.order.Segment;
import dev.latido.pipeline.order.SegmentQueue;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Modality;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands one modality's segments to its track, a slice at a time. */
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
  private long epochMicros;

  // The latest line, as numbers, so that the collector need not keep or follow it.
  private double firstSeconds;
  private double periodSeconds = 1;

  // Copies from the track. Every chunk asks them of all three feeds, and in a large fleet each
  // further object that it touches is a cache miss.
  private boolean running;
  private double nextSampleSeconds;
  private double settledSeconds;

  SegmentFeeder(SegmentQueue segments, Track track) {
    this.segments = segments;
    this.track = track;
  }

  /** Whether the stream is running, or has something still to give. */
  boolean isActive() {
    return running || hasSegments();
  }

  boolean hasSegments() {
    return !segments.isEmpty();
  }

  double periodSeconds() {
    return periodSeconds;
  }

  /** The time of the next sample. */
  double positionSeconds() {
    return !running && segments.peek() instanceof Segment.Start start
        ? start.timeSeconds()
        : nextSampleSeconds;
  }

  /** No sample before this time is still to come. */
  double lastSampleSeconds() {
    return positionSeconds() - (running ? periodSeconds : 0);
  }

  /** No result before this time is still to come. */
  double settledSeconds() {
    return running ? settledSeconds : positionSeconds();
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

  void step(double limitSeconds, Consumer<Notice> notices, List<Result> found) {
    take(limitSeconds, notices, found);
    takeStock();
  }

  private Segment.Line line() {
    return new Segment.Line(firstSeconds, periodSeconds);
  }

  private void adopt(Segment.Line line) {
    firstSeconds = line.firstSeconds();
    periodSeconds = line.periodSeconds();
  }

  private void takeStock() {
    running = track.isRunning();
    nextSampleSeconds = line().secondsAt((double) track.nextIndex());
    settledSeconds = track.settledSeconds();
  }

  private void take(double limitSeconds, Consumer<Notice> notices, List<Result> found) {
    Segment next = segments.peek();
    if (next instanceof Segment.Run run) {
      feed(run, limitSeconds, found);
      if (track.nextIndex() < run.endIndex()) {
        return;
      }
    } else if (next instanceof Segment.Start start) {
      epochMicros = start.epochMicros();
      adopt(new Segment.Line(start.timeSeconds(), 1 / start.source().format().rateHz()));
      track.start(start.source().format(), start.timeSeconds());
    } else if (next instanceof Notice notice) {
      notices.accept(notice);
    } else {
      track.finish(line(), found);
    }
    segments.removeFirst();
  }

  private void feed(Segment.Run run, double limitSeconds, List<Result> found) {
    Segment.Line line = run.line();
    adopt(line);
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
      chunk.chunk().unpack((int) (chunk.count() - left), count, channels);
    }
    track.accept(channels, count, line, found);
  }

  @Override
  public void transfer(StateIo io) {
    firstSeconds = io.f64(firstSeconds);
    periodSeconds = io.f64(periodSeconds);
    epochMicros = io.i64(epochMicros);
    takeStock();
  }
}
