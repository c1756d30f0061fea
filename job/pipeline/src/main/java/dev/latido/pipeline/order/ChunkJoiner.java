package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * The loose end of a stream. It decides whether a chunk joins on, by telling the jitter of a stamp
 * from a gap and from an overlap.
 */
final class ChunkJoiner implements Stateful {
  /** A longer gap restarts the stream. A shorter one is filled with missing samples. */
  static final long LONGEST_FILLED_MICROS = 10_000_000;

  /** A stamp that is off by under half a chunk cannot mean a lost chunk. */
  private static final double JITTER_OF_CHUNK = 0.45;

  private static final double LARGEST_JITTER_MICROS = 250_000;

  /** Radio links jitter by this much even when their chunks are shorter. */
  private static final double LINK_JITTER_MICROS = 100_000;

  private static final double DRIFT = 0.025;
  private static final int TAIL_BYTES = 16;

  private final SampleClock clock = new SampleClock();

  /** The last bytes of the first channel, by which an overlap is recognised. */
  private final byte[] tail = new byte[TAIL_BYTES];

  private long count;
  private int chunks;
  private long lastDurationMicros;
  private double peakJitterMicros;

  void start(ReceivedChunk first) {
    clock.start(first.startMicros(), first.chunk().rateHz());
    count = 0;
    chunks = 0;
    peakJitterMicros = 0;
    Arrays.fill(tail, (byte) 0);
  }

  SampleClock clock() {
    return clock;
  }

  /** The number of samples so far, missing ones included. */
  long count() {
    return count;
  }

  /** The device time of the next sample. */
  long headMicros() {
    return clock.microsAt(count);
  }

  /**
   * Returns how many samples lie between the stream's end and the chunk's start, or nothing if it
   * does not join on. Under zero is an overlap. Over zero is a gap, given only once {@code waited}.
   */
  OptionalInt fit(ReceivedChunk chunk, boolean waited) {
    double error = chunk.startMicros() - headMicros();
    double period = clock.periodSeconds() * 1e6;
    if (clock.isLoose()) {
      boolean near =
          Math.abs(error) <= (waited ? ReceiptStamps.REACH_MICROS : ReceiptStamps.TOLERANCE_MICROS);
      return near ? OptionalInt.of(0) : OptionalInt.empty();
    }
    if (Math.abs(error) <= period / 2) {
      return OptionalInt.of(0);
    }
    if (error > LONGEST_FILLED_MICROS || -error > chunk.durationMicros() + LARGEST_JITTER_MICROS) {
      return OptionalInt.empty();
    }
    int samples = (int) Math.round(error / period);
    boolean onGrid =
        clock.isExact() && Math.abs(error - samples * period) <= SampleClock.ROUNDING_MICROS;
    if (onGrid && repeatsTail(chunk, -samples)) {
      return OptionalInt.of(samples);
    }
    double allowance = allowanceMicros(chunk, waited);
    // Two or three stamps may agree with the grid by chance.
    boolean trusted = onGrid && chunks > 3;
    if (Math.abs(error) <= allowance && !trusted && (waited || !clock.isExact())) {
      return OptionalInt.of(0);
    }
    if (error > 0) {
      return waited ? OptionalInt.of(samples) : OptionalInt.empty();
    }
    if (waited && -error <= allowance) {
      return OptionalInt.of(0);
    }
    return clock.isExact()
        ? OptionalInt.empty()
        : findOverlap(chunk, -samples, (int) (allowance / period));
  }

  /** Appends a chunk at the {@code gap} that {@link #fit} gave. */
  void append(ReceivedChunk chunk, int gap) {
    long firstIndex = count + gap;
    if (chunks++ > 0) {
      double error = Math.abs(chunk.startMicros() - clock.microsAt(firstIndex));
      peakJitterMicros = Math.max(error, 0.99 * peakJitterMicros);
      clock.observe(firstIndex, chunk.startMicros());
    }
    count = firstIndex + chunk.count();
    lastDurationMicros = chunk.durationMicros();
    int fresh = Math.min(TAIL_BYTES, (chunk.count() + Math.min(gap, 0)) * width(chunk));
    System.arraycopy(tail, fresh, tail, 0, TAIL_BYTES - fresh);
    chunk.chunk().copyPacked(chunk.count(), tail, TAIL_BYTES - fresh, fresh);
  }

  private double allowanceMicros(ReceivedChunk chunk, boolean waited) {
    double byLength = JITTER_OF_CHUNK * Math.min(lastDurationMicros, chunk.durationMicros());
    double byLink =
        waited ? LINK_JITTER_MICROS : Math.min(LINK_JITTER_MICROS, 2 * peakJitterMicros);
    return Math.max(byLink, Math.min(byLength, LARGEST_JITTER_MICROS) + DRIFT * lastDurationMicros);
  }

  private OptionalInt findOverlap(ReceivedChunk chunk, int likely, int reach) {
    for (int away = 0; away <= reach; away++) {
      if (repeatsTail(chunk, likely + away)) {
        return OptionalInt.of(-likely - away);
      }
      if (repeatsTail(chunk, likely - away)) {
        return OptionalInt.of(away - likely);
      }
    }
    return OptionalInt.empty();
  }

  /** Whether the chunk's first {@code overlap} samples end as the stream does, and more follow. */
  private boolean repeatsTail(ReceivedChunk chunk, int overlap) {
    if (overlap < 1 || overlap >= chunk.count()) {
      return false;
    }
    int end = overlap * width(chunk);
    int compared = (int) Math.min(Math.min(TAIL_BYTES, end), count * width(chunk));
    byte[] ending = new byte[compared];
    chunk.chunk().copyPacked(overlap, ending, 0, compared);
    return Arrays.equals(ending, 0, compared, tail, TAIL_BYTES - compared, TAIL_BYTES);
  }

  private static int width(ReceivedChunk chunk) {
    return chunk.chunk().bytesPerSample();
  }

  @Override
  public void transfer(StateIo io) {
    clock.transfer(io);
    io.bytes(tail);
    count = io.i64(count);
    chunks = io.i32(chunks);
    lastDurationMicros = io.i64(lastDurationMicros);
    peakJitterMicros = io.f64(peakJitterMicros);
  }
}
