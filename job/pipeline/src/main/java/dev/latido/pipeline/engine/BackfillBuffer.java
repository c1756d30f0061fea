package dev.latido.pipeline.engine;

import static dev.latido.pipeline.engine.PatientMonitor.NEVER;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.PatientStreams;
import dev.latido.pipeline.order.ReceivedChunk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Chunks that fall in gaps, gathered in whatever order they come. They are given up for analysis
 * together, in the order of their times, once their gaps are filled or no more seem to come.
 */
final class BackfillBuffer implements Stateful {
  /** How long a gap that is partly filled is waited for, after its last chunk. */
  private static final long PAUSE_MILLIS = 30_000;

  /** No chunk waits longer, not even in a job that is behind, so that the memory is bounded. */
  private static final long LONGEST_MILLIS = 300_000;

  /** Signal on either side of a longer hole is analysed apart. */
  private static final long HOLE_MICROS = 2_000_000;

  /** Long chunks are cut to this, so that the streams keep in step. */
  private static final long SLICE_MICROS = 1_000_000;

  private final long waitMillis;
  private final List<Delivery> chunks = new ArrayList<>();
  private long bytes;
  private long firstMillis = NEVER;
  private long lastMillis = Long.MIN_VALUE;
  private long reviewMillis = NEVER;
  private long fromMicros = Long.MAX_VALUE;
  private long toMicros = Long.MIN_VALUE;

  BackfillBuffer(long waitMillis) {
    this.waitMillis = waitMillis;
  }

  void add(Delivery delivery, long nowMillis) {
    ReceivedChunk chunk = new ReceivedChunk(delivery);
    chunks.add(delivery);
    bytes += ReceivedChunk.weightBytes(delivery);
    firstMillis = Math.min(firstMillis, nowMillis);
    lastMillis = Math.max(lastMillis, nowMillis);
    reviewMillis = Math.min(reviewMillis, nowMillis + waitMillis);
    fromMicros = Math.min(fromMicros, chunk.startMicros());
    toMicros = Math.max(toMicros, chunk.endMicros());
  }

  long bytes() {
    return bytes;
  }

  long deadlineMillis() {
    return reviewMillis;
  }

  /** Whether the wait is over. If it is not, it is looked at again later. */
  boolean isReady(long nowMillis, PatientStreams streams, EngineOutput out) {
    if (reviewMillis > nowMillis) {
      return false;
    }
    reviewMillis = nowMillis + waitMillis;
    boolean filled = !streams.hasGapWithin(fromMicros - HOLE_MICROS, toMicros + HOLE_MICROS);
    boolean gathered =
        nowMillis - lastMillis >= (filled ? waitMillis : PAUSE_MILLIS)
            || (filled && nowMillis - firstMillis >= PAUSE_MILLIS);
    return nowMillis - firstMillis >= LONGEST_MILLIS || (gathered && !out.defersBackfill(bytes));
  }

  /** Empties it. Each stretch of signal has its chunks as if they had arrived at their ends. */
  List<List<ReceivedChunk>> takeStretches() {
    List<ReceivedChunk> slices = new ArrayList<>();
    chunks.sort(Delivery.BY_ARRIVAL);
    chunks.forEach(delivery -> slice(new ReceivedChunk(delivery), slices));
    slices.sort(Comparator.comparingLong(ReceivedChunk::endMicros));
    List<List<ReceivedChunk>> stretches = new ArrayList<>();
    long reachedMicros = Long.MIN_VALUE;
    for (ReceivedChunk slice : slices) {
      if (slice.startMicros() > reachedMicros + HOLE_MICROS) {
        stretches.add(new ArrayList<>());
      }
      stretches.get(stretches.size() - 1).add(slice);
      reachedMicros = slice.endMicros();
    }
    chunks.clear();
    bytes = 0;
    firstMillis = reviewMillis = fromMicros = NEVER;
    lastMillis = toMicros = Long.MIN_VALUE;
    return stretches;
  }

  private static void slice(ReceivedChunk whole, List<ReceivedChunk> slices) {
    long length = whole.endMicros() - whole.startMicros();
    long count = Math.max(1, length / SLICE_MICROS);
    for (long i = 0; i < count; i++) {
      long end = whole.startMicros() + length * (i + 1) / count;
      Delivery part = whole.between(whole.startMicros() + length * i / count, end);
      slices.add(
          new ReceivedChunk(
              new Delivery(
                  part.patientId(),
                  part.topic(),
                  part.partition(),
                  part.offset(),
                  end / 1000,
                  part.value())));
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.items(chunks, Delivery.BLANK, Delivery::transfer);
    bytes = io.i64(bytes);
    firstMillis = io.i64(firstMillis);
    lastMillis = io.i64(lastMillis);
    reviewMillis = io.i64(reviewMillis);
    fromMicros = io.i64(fromMicros);
    toMicros = io.i64(toMicros);
  }
}
