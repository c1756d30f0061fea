package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.Modality;
import java.util.List;
import java.util.OptionalInt;

/** The part of one modality that is in order, and where it lies on the patient's timeline. */
final class PlacedStream implements Stateful {
  /**
   * A stream that has ended may come back stamped this much early without its clock having moved.
   */
  private static final long RESUME_JITTER_MICROS = 250_000;

  private final Modality modality;
  private final OrderSettings settings;
  private final boolean live;
  private final SegmentQueue segments = new SegmentQueue();
  private final ChunkJoiner joiner = new ChunkJoiner();
  private final ArrivalPace pace = new ArrivalPace();
  private Source source = Source.BLANK;
  private boolean running;
  private long epochMicros;
  private long chunkMicros;
  private long lastOffset;
  private boolean stranded;

  private Notice.Kind timing = Notice.Kind.ON_TIME;

  /** Arrival time says nothing about the clock of a recording, which is not {@code live}. */
  PlacedStream(Modality modality, OrderSettings settings, boolean live) {
    this.modality = modality;
    this.settings = settings;
    this.live = live;
  }

  void start(ReceivedChunk first, long newEpochMicros, long jumpMicros) {
    end();
    source = Source.of(first.chunk());
    running = true;
    stranded = false;
    epochMicros = newEpochMicros;
    chunkMicros = 0;
    timing = Notice.Kind.STARTED;
    joiner.start(first);
    pace.start(first.arrivalMillis());
    segments.add(new Segment.Start(source, epochMicros, headSeconds()));
    notice(Notice.Kind.STARTED, epochMicros);
    if (jumpMicros != 0) {
      notice(Notice.Kind.JUMPED, jumpMicros);
    }
  }

  OptionalInt fit(ReceivedChunk chunk, boolean waited) {
    return running && made(chunk) ? joiner.fit(chunk, waited) : OptionalInt.empty();
  }

  void append(ReceivedChunk chunk, int gap) {
    if (joiner.count() > 0) {
      pace.observe(chunk);
    }
    Notice.Kind judged =
        live
            ? pace.judge(chunk, timing, settings.delayedAfter().toMillis() * 1000)
            : Notice.Kind.ON_TIME;
    if (judged != timing) {
      timing = judged;
      notice(judged, ArrivalPace.aheadMicros(chunk));
    }
    if (gap > 0) {
      segments.add(new Segment.Run(null, joiner.count() + gap, line()));
    }
    joiner.append(chunk, gap);
    lastOffset = chunk.delivery().offset();
    segments.add(new Segment.Run(chunk, joiner.count(), line()));
    // The longest recent chunk, since a device may mix sizes.
    chunkMicros = Math.max(chunk.durationMicros(), chunkMicros - chunk.durationMicros() / 16);
  }

  void end() {
    if (running) {
      running = false;
      notice(Notice.Kind.ENDED, 0);
      segments.add(new Segment.End());
    }
  }

  /**
   * By how much the device's clock jumped if the stream restarts at this chunk; 0 if it did not.
   */
  long jumpMicros(ReceivedChunk chunk) {
    if (!hasStarted() || !chunk.chunk().deviceId().equals(source.deviceId())) {
      return 0;
    }
    long moved = chunk.startMicros() - headMicros();
    long elapsed = (chunk.arrivalMillis() - lastArrivalMillis()) * 1000 - chunk.durationMicros();
    boolean outranTime = moved - elapsed > ChunkJoiner.LONGEST_FILLED_MICROS;
    if (moved < -RESUME_JITTER_MICROS) {
      return running ? moved : moved - Math.max(0, elapsed);
    }
    // In a backlog, and on coming back to the present, device time outruns arrival time anyway.
    boolean wasPresent = pace.isLive() && timing != Notice.Kind.DELAYED;
    return live && outranTime && (wasPresent || ArrivalPace.isFromTheFuture(chunk))
        ? moved - elapsed
        : 0;
  }

  boolean made(ReceivedChunk chunk) {
    return hasStarted() && source.made(chunk.chunk());
  }

  boolean isBehind(ReceivedChunk chunk) {
    return running
        ? chunk.startMicros() < headMicros() && joiner.fit(chunk, true).isEmpty()
        : chunk.startMicros() < headMicros() - RESUME_JITTER_MICROS;
  }

  boolean hasPassed(ReceivedChunk chunk) {
    return chunk.endMicros() <= headMicros() + RESUME_JITTER_MICROS;
  }

  SampleClock clock() {
    return joiner.clock();
  }

  /** Whether its last chunk came on time, and by a clock that is right. */
  boolean isOnTime() {
    return live && timing == Notice.Kind.ON_TIME;
  }

  /** What the device's clock reads when a chunk arrives. */
  long presentMicros(ReceivedChunk chunk) {
    return headMicros() + 1000 * Math.max(0, chunk.arrivalMillis() - lastArrivalMillis());
  }

  /** The notices that tell of this stream from a moment on. */
  List<Notice> introduction(double seconds, long epoch) {
    long aheadMicros = headMicros() - 1000 * lastArrivalMillis();
    return List.of(
        new Notice(seconds, modality, Notice.Kind.STARTED, epoch, source),
        new Notice(seconds, modality, timing, aheadMicros, source));
  }

  List<String> labels() {
    return source.format().labels();
  }

  /** Whether a chunk that arrived after this one has been placed. */
  boolean wentOnAfter(ReceivedChunk chunk) {
    return lastArrivalMillis() == chunk.arrivalMillis()
        ? lastOffset > chunk.delivery().offset()
        : lastArrivalMillis() > chunk.arrivalMillis();
  }

  /** Ends the stream so that its next chunk finds it a new place on the timeline. */
  void endStranded() {
    end();
    stranded = true;
  }

  boolean wasStranded() {
    return stranded;
  }

  /** Whether it has come in real time for a while, and is not known to be a backlog. */
  boolean isPresent() {
    return live && pace.isSteadilyLive() && timing != Notice.Kind.DELAYED;
  }

  boolean hasStarted() {
    return source.format().channels() > 0;
  }

  boolean isRunning() {
    return running;
  }

  boolean keepsPace() {
    return pace.isLive();
  }

  String deviceId() {
    return source.deviceId();
  }

  SegmentQueue segments() {
    return segments;
  }

  long epochMicros() {
    return epochMicros;
  }

  long chunkMicros() {
    return chunkMicros;
  }

  /** The device time of the next sample. */
  long headMicros() {
    return joiner.headMicros();
  }

  double headSeconds() {
    return line().secondsAt((double) joiner.count());
  }

  long lastArrivalMillis() {
    return pace.lastArrivalMillis();
  }

  /** When the next chunk should arrive. */
  long dueMillis() {
    return lastArrivalMillis() + chunkMicros / 1000;
  }

  /** Whether two streams are stamped by one clock. */
  boolean sharesDeviceWith(PlacedStream other) {
    return deviceId().equals(other.deviceId());
  }

  private Segment.Line line() {
    SampleClock clock = joiner.clock();
    double first = (clock.firstMicros() - epochMicros) / 1e6 + clock.interceptSeconds();
    return new Segment.Line(first, clock.periodSeconds());
  }

  private void notice(Notice.Kind kind, long micros) {
    segments.add(new Notice(headSeconds(), modality, kind, micros, source));
  }

  @Override
  public void transfer(StateIo io) {
    segments.transfer(io);
    joiner.transfer(io);
    pace.transfer(io);
    source = source.transfer(io);
    running = io.bool(running);
    epochMicros = io.i64(epochMicros);
    chunkMicros = io.i64(chunkMicros);
    if (io.version() == 1) {
      // This was where the last gap ended.
      io.i64(0);
    }
    timing = io.choice(timing);
    lastOffset = io.i64(lastOffset);
    stranded = io.bool(stranded);
  }
}
