package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.RejectReason;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Puts one modality's chunks in order. A chunk that continues the stream is placed at once. Any
 * other is held: until the hole before it is filled or given up, or until it is clear whether the
 * stream has moved to its clock or device, or goes on without it.
 */
final class StreamOrder implements Stateful {
  static final long NEVER = Long.MAX_VALUE;

  private static final int REMEMBERED_CHUNKS = 64;
  private static final long LONGEST_CHUNK_MICROS = ChunkLimits.LONGEST_SECONDS * 1_000_000L;

  /** Each change of device, rate, channels or clock rebuilds the analysis. */
  private static final int CHANGES_A_MINUTE = 12;

  private final OrderSettings settings;
  private final PlacedStream stream;
  private final HeldChunks held = new HeldChunks();
  private final int[] checksums = new int[REMEMBERED_CHUNKS];
  private final TokenBucket bytes;
  private final TokenBucket changes = new TokenBucket(CHANGES_A_MINUTE / 60.0, CHANGES_A_MINUTE);
  private int nextChecksum;

  StreamOrder(OrderSettings settings, PlacedStream stream) {
    this.settings = settings;
    this.stream = stream;
    this.bytes =
        new TokenBucket(
            1e3 * settings.floodKilobytesPerSecond(), 1e6 * settings.floodBurstMegabytes());
  }

  PlacedStream stream() {
    return stream;
  }

  HeldChunks held() {
    return held;
  }

  void receive(ReceivedChunk chunk, OrderEvents events) {
    long now = chunk.arrivalMillis();
    if (!bytes.take(ReceivedChunk.weightBytes(chunk.delivery()), now)) {
      events.rejected(
          chunk.delivery(),
          RejectReason.FLOOD,
          "the stream has used up streams.flood-burst-megabytes, and sends faster than"
              + " streams.flood-kilobytes-per-second");
    } else if (tryPlace(chunk, false, events)) {
      placeHeld(events);
      while (!held.isEmpty() && isStrange(held.oldest()) && waitEnd(held.oldest()) <= now) {
        passOver(held.oldest(), events);
      }
    } else if (isRemembered(chunk) || !held.add(chunk)) {
      events.duplicate();
    }
  }

  /** When {@link #expire} is due, by arrival time. */
  long deadlineMillis() {
    if (held.isEmpty()) {
      return stream.isRunning() ? stream.dueMillis() + settings.endAfter().toMillis() : NEVER;
    }
    ReceivedChunk oldest = held.oldest();
    return stream.isRunning() && isStrange(oldest)
        ? Math.max(waitEnd(oldest), stream.dueMillis() + settings.holeWait().toMillis())
        : waitEnd(oldest);
  }

  /** Gives up one wait. */
  void expire(PatientTimeline timeline, OrderEvents events) {
    if (held.isEmpty()) {
      stream.end();
      return;
    }
    ReceivedChunk oldest = held.oldest();
    if (isSuperseded(oldest)) {
      passOver(oldest, events);
      return;
    }
    ReceivedChunk next = firstOfRun(oldest);
    held.remove(next);
    if (tryPlace(next, true, events) || restart(next, timeline, events)) {
      placeHeld(events);
    }
  }

  /** Whether the stream seems about to move to another clock or device. */
  boolean isUnsettled() {
    return !held.isEmpty() && isStrange(held.oldest());
  }

  /** The device time up to which chunks have come, holes or not. */
  long reachMicros() {
    long heldEnd = held.isEmpty() ? Long.MIN_VALUE : held.latest().endMicros();
    return stream.isRunning() ? Math.max(stream.headMicros(), heldEnd) : heldEnd;
  }

  private boolean tryPlace(ReceivedChunk chunk, boolean waited, OrderEvents events) {
    OptionalInt gap = stream.fit(chunk, waited);
    if (gap.isEmpty() || isRemembered(chunk)) {
      return false;
    }
    if (gap.getAsInt() > 0) {
      events.gap();
    }
    place(chunk, gap.getAsInt());
    return true;
  }

  private void place(ReceivedChunk chunk, int gap) {
    stream.append(chunk, gap);
    checksums[nextChecksum] = chunk.checksum();
    nextChecksum = (nextChecksum + 1) % REMEMBERED_CHUNKS;
  }

  private void placeHeld(OrderEvents events) {
    ReceivedChunk next;
    while ((next = nextThatFits()) != null) {
      held.remove(next);
      if (!tryPlace(next, false, events)) {
        events.duplicate();
      }
    }
  }

  private @Nullable ReceivedChunk nextThatFits() {
    if (held.isEmpty()) {
      return null;
    }
    long head = stream.headMicros();
    long reach = Math.max(2_000_000, 2 * stream.chunkMicros());
    return held.earliest(head - reach, head + reach, chunk -> stream.fit(chunk, false).isPresent());
  }

  /** The held chunk with which the stream goes on, if it is to get to {@code oldest}. */
  private ReceivedChunk firstOfRun(ReceivedChunk oldest) {
    Source source = Source.of(oldest.chunk());
    boolean ahead = stream.made(oldest) && !isBehind(oldest);
    long from =
        ahead
            ? Math.min(oldest.startMicros(), stream.headMicros() - 250_000)
            : oldest.startMicros() - LONGEST_CHUNK_MICROS;
    ReceivedChunk first =
        held.earliest(
            from,
            oldest.startMicros(),
            chunk -> source.made(chunk.chunk()) && !(ahead && isBehind(chunk)));
    return first == null ? oldest : first;
  }

  private boolean restart(ReceivedChunk first, PatientTimeline timeline, OrderEvents events) {
    long jumpMicros = stream.jumpMicros(first);
    boolean changed = jumpMicros != 0 || (stream.hasStarted() && !stream.made(first));
    if (changed && !changes.take(1, first.arrivalMillis())) {
      events.rejected(
          first.delivery(),
          RejectReason.FLOOD,
          "the stream changes its device, rate, channels or clock more than "
              + CHANGES_A_MINUTE
              + " times a minute");
      return false;
    }
    if (stream.hasStarted() && !changed) {
      events.gap();
    }
    stream.start(first, timeline.epochMicros(this, first, jumpMicros != 0), jumpMicros);
    place(first, 0);
    return true;
  }

  /** Gives up a chunk that the stream has gone on without. */
  private void passOver(ReceivedChunk chunk, OrderEvents events) {
    held.remove(chunk);
    if (!stream.made(chunk)) {
      events.rejected(
          chunk.delivery(),
          RejectReason.OTHER_DEVICE,
          "another device, rate or set of channels is already sending this modality");
    } else if (!isBehind(chunk)) {
      events.rejected(
          chunk.delivery(),
          RejectReason.OUT_OF_SEQUENCE,
          "start_time is far ahead of a stream that went on");
    } else if (stream.hasAllOf(chunk)) {
      events.duplicate();
    } else {
      events.rejected(
          chunk.delivery(),
          RejectReason.TOO_LATE,
          "the stream had gone on without this chunk; see streams.hole-wait");
    }
  }

  /** Whether the stream itself has covered this chunk's time, and needs no restart for it. */
  private boolean isSuperseded(ReceivedChunk chunk) {
    if (stream.made(chunk)) {
      return stream.isBehind(chunk) && stream.wentOnAfter(chunk);
    }
    long behindMicros = stream.headMicros() - chunk.endMicros();
    return stream.isRunning()
        && behindMicros >= 0
        && behindMicros < ChunkJoiner.LONGEST_FILLED_MICROS;
  }

  private boolean isStrange(ReceivedChunk chunk) {
    return !stream.made(chunk)
        || isBehind(chunk)
        || chunk.startMicros() - stream.headMicros() > ChunkJoiner.LONGEST_FILLED_MICROS;
  }

  private boolean isBehind(ReceivedChunk chunk) {
    return stream.made(chunk) && stream.isBehind(chunk);
  }

  private boolean isRemembered(ReceivedChunk chunk) {
    if (!stream.hasStarted() || chunk.startMicros() >= stream.headMicros()) {
      return false;
    }
    int checksum = chunk.checksum();
    for (int remembered : checksums) {
      if (remembered == checksum) {
        return true;
      }
    }
    return false;
  }

  private long waitEnd(ReceivedChunk chunk) {
    return chunk.arrivalMillis() + settings.holeWait().toMillis();
  }

  @Override
  public void transfer(StateIo io) {
    stream.transfer(io);
    held.transfer(io);
    io.ints(checksums);
    nextChecksum = io.i32(nextChecksum);
    bytes.transfer(io);
    changes.transfer(io);
  }
}
