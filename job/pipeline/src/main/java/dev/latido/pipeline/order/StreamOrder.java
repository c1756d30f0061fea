package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.RejectReason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Puts one device's chunks of one modality in order. A chunk that continues the stream is placed at
 * once. Any other is held: until the hole before it is filled or given up, or until it is clear
 * whether the stream has moved to its clock or device, or goes on without it. One that falls in an
 * earlier gap is back-fill.
 */
final class StreamOrder implements Stateful {
  static final long NEVER = Long.MAX_VALUE;

  private static final int REMEMBERED_CHUNKS = 64;
  private static final long LONGEST_CHUNK_MICROS = ChunkLimits.LONGEST_SECONDS * 1_000_000L;

  /** Each change of device, rate, channels or clock rebuilds the analysis. */
  private static final int CHANGES_A_MINUTE = 12;

  /** Stamps are beyond saving when more seconds than this, and one in five, have a misfit. */
  private static final int MISFIT_SECONDS = 6;

  private final OrderSettings settings;
  private final PlacedStream stream;
  private final HeldChunks held = new HeldChunks();
  private final int[] checksums = new int[REMEMBERED_CHUNKS];
  private final TokenBucket bytes;
  private final TokenBucket changes = new TokenBucket(CHANGES_A_MINUTE / 60.0, CHANGES_A_MINUTE);
  private final GapLog gaps;
  private final TokenBucket misfits = new TokenBucket(0.2, MISFIT_SECONDS);
  private long misfitMillis = Long.MIN_VALUE / 2;
  private int nextChecksum;

  /** Whether its runs have gone on for longer than one upload, so that more is expected. */
  private boolean continuous;

  private long runStartMillis;

  StreamOrder(OrderSettings settings, PlacedStream stream, boolean backfills) {
    this.settings = settings;
    this.stream = stream;
    this.gaps = new GapLog(backfills ? settings.backfillFor() : Duration.ZERO);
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

  GapLog gaps() {
    return gaps;
  }

  /** A stream is {@code replaced} while another device's is followed in its place. */
  void receive(ReceivedChunk chunk, boolean replaced, OrderEvents events) {
    long now = chunk.arrivalMillis();
    if (!bytes.take(ReceivedChunk.weightBytes(chunk.delivery()), now)) {
      events.rejected(
          chunk.delivery(),
          RejectReason.FLOOD,
          "the stream has used up streams.flood-burst-megabytes, and sends faster than"
              + " streams.flood-kilobytes-per-second");
    } else if (!waitsInLine() && tryPlace(chunk, false, events)) {
      placeHeld(events);
      while (!held.isEmpty() && isStrange(held.oldest()) && waitEnd(held.oldest()) <= now) {
        passOver(held.oldest(), events);
      }
    } else if (isRemembered(chunk)) {
      events.duplicate();
    } else if (replaced && isStored(chunk)) {
      gaps.open(stream.headMicros(), chunk.endMicros());
      if (!tryBackfill(chunk, false, events)) {
        events.duplicate();
      }
    } else if (!tryBackfill(chunk, false, events) && !held.add(chunk)) {
      events.duplicate();
    }
  }

  /** Packets that are taken as they come cannot pass one that is held. */
  private boolean waitsInLine() {
    return stream.clock().isLoose() && !held.isEmpty() && !isStrange(held.oldest());
  }

  /** Whether a device that has ended sends what it recorded since, long afterwards. */
  private boolean isStored(ReceivedChunk chunk) {
    long lateMicros = stream.presentMicros(chunk) - chunk.endMicros();
    return !stream.isRunning()
        && stream.isOnTime()
        && stream.made(chunk)
        && !isBehind(chunk)
        && lateMicros > 1000 * settings.delayedAfter().toMillis()
        && lateMicros < 1000 * settings.backfillFor().toMillis();
  }

  private boolean tryBackfill(ReceivedChunk chunk, boolean beforeFirst, OrderEvents events) {
    if (!stream.hasStarted() || !stream.deviceId().equals(chunk.chunk().deviceId())) {
      return false;
    }
    List<Delivery> parts = gaps.fill(chunk, stream.presentMicros(chunk), beforeFirst);
    parts.forEach(events::backfill);
    if (!parts.isEmpty() && parts.get(0).value().length < chunk.delivery().value().length) {
      noteMisfit(chunk, events);
    }
    return !parts.isEmpty();
  }

  /**
   * When {@link #expire} is due, by arrival time. From a patient who is {@code intermittent}, a
   * long chunk is taken for a whole spot check unless their runs are known to go on.
   */
  long deadlineMillis(boolean intermittent) {
    if (held.isEmpty()) {
      if (intermittent
          && !continuous
          && stream.isRunning()
          && stream.dueMillis() > stream.lastArrivalMillis() + settings.endAfter().toMillis()) {
        return stream.lastArrivalMillis() + settings.holeWait().toMillis();
      }
      return stream.isRunning() ? stream.dueMillis() + settings.endAfter().toMillis() : NEVER;
    }
    ReceivedChunk oldest = held.oldest();
    return stream.isRunning() && isStrange(oldest)
        ? Math.max(waitEnd(oldest), stream.dueMillis() + settings.holeWait().toMillis())
        : waitEnd(oldest);
  }

  /** Gives up one wait. A stream is {@code passed} if it has ended while others went on. */
  void expire(PatientTimeline timeline, boolean passed, OrderEvents events) {
    if (held.isEmpty()) {
      continuous &= stream.lastArrivalMillis() > runStartMillis;
      stream.end();
      return;
    }
    ReceivedChunk oldest = held.oldest();
    if (isSuperseded(oldest)) {
      passOver(oldest, events);
      return;
    }
    if (isUploadBehind(oldest)) {
      held.byArrival().stream()
          .filter(this::isBehind)
          .toList()
          .forEach(chunk -> passOver(chunk, events));
      return;
    }
    if (passed && backfillHeld(events)) {
      return;
    }
    List<ReceivedChunk> run = runFrom(oldest);
    boolean loose =
        stream.clock().isLoose()
            && stream.made(oldest)
            && (stream.isRunning() || run.size() < ReceiptStamps.LEAST_PACKETS);
    if (loose || ReceiptStamps.showIn(run)) {
      placeAsTheyCame(run, timeline, events);
      return;
    }
    stream.clock().setLoose(false);
    ReceivedChunk next = firstOfRun(oldest);
    held.remove(next);
    if (tryPlace(next, true, events) || restart(next, timeline, events)) {
      placeHeld(events);
    }
  }

  /** The held chunks that came after {@code oldest} and seem to go on from it. */
  private List<ReceivedChunk> runFrom(ReceivedChunk oldest) {
    Source source = Source.of(oldest.chunk());
    List<ReceivedChunk> run = new ArrayList<>();
    long expectedMicros = oldest.startMicros();
    for (ReceivedChunk chunk : held.byArrival()) {
      if (run.size() == ReceiptStamps.MOST_PACKETS
          || !source.made(chunk.chunk())
          || Math.abs(chunk.startMicros() - expectedMicros) > ReceiptStamps.REACH_MICROS) {
        break;
      }
      run.add(chunk);
      expectedMicros += chunk.durationMicros();
    }
    return run;
  }

  private void placeAsTheyCame(
      List<ReceivedChunk> run, PatientTimeline timeline, OrderEvents events) {
    ReceivedChunk first = run.get(0);
    held.remove(first);
    stream.clock().setLoose(true);
    if (stream.isRunning() && !isStrange(first)) {
      noteMisfit(first, events);
      long lostMicros = ReceiptStamps.lostMicros(run, stream.headMicros());
      placeAfter(first, (int) (lostMicros / 1e6 / stream.clock().periodSeconds()), events);
    } else if (!restart(first, timeline, events)) {
      return;
    }
    for (ReceivedChunk packet : run.subList(1, run.size())) {
      held.remove(packet);
      place(packet, 0);
    }
    placeHeld(events);
  }

  /** Whether far more than real time allows has come from before a stream that is live. */
  private boolean isUploadBehind(ReceivedChunk oldest) {
    if (!stream.isRunning() || !stream.isOnTime() || !isBehind(oldest)) {
      return false;
    }
    return isUpload(held.byArrival().stream().filter(this::isBehind).toList());
  }

  private boolean isUpload(List<ReceivedChunk> chunks) {
    long longestMicros =
        chunks.stream()
            .mapToLong(ReceivedChunk::durationMicros)
            .reduce(stream.chunkMicros(), Math::max);
    return chunks.stream().mapToLong(ReceivedChunk::durationMicros).sum()
        > 3000 * settings.holeWait().toMillis() + 3 * longestMicros;
  }

  /**
   * The rules have judged the time that a passed stream was away for, and will not go back. So what
   * it uploads of that time is back-fill, apart from its last seconds. Returns whether there was
   * any.
   */
  private boolean backfillHeld(OrderEvents events) {
    List<ReceivedChunk> ahead =
        held.byArrival().stream().filter(chunk -> stream.made(chunk) && !isBehind(chunk)).toList();
    if (!stream.isOnTime() || !isUpload(ahead)) {
      return false;
    }
    long passedMicros =
        stream.presentMicros(ahead.get(ahead.size() - 1)) - 2000 * settings.holeWait().toMillis();
    boolean any = false;
    for (ReceivedChunk chunk : ahead) {
      if (chunk.endMicros() <= passedMicros) {
        gaps.open(stream.headMicros(), chunk.endMicros());
        if (tryBackfill(chunk, false, events)) {
          held.remove(chunk);
          any = true;
        }
      }
    }
    return any;
  }

  private void noteMisfit(ReceivedChunk chunk, OrderEvents events) {
    if (chunk.arrivalMillis() - misfitMillis >= 1000) {
      misfitMillis = chunk.arrivalMillis();
      if (!misfits.take(1, misfitMillis)) {
        events.badStamps();
      }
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
    placeAfter(chunk, gap.getAsInt(), events);
    return true;
  }

  private void placeAfter(ReceivedChunk chunk, int gap, OrderEvents events) {
    if (gap > 0) {
      events.gap();
      // Lost chunks leave a whole number of chunks.
      double chunks = (double) gap / chunk.count();
      if (!stream.clock().isExact() && Math.abs(chunks - Math.rint(chunks)) > 0.15) {
        noteMisfit(chunk, events);
      }
      // Between short packets with inexact stamps, a short gap has no exact place to be filled at.
      boolean vague =
          !stream.clock().isExact()
              && chunk.durationMicros() <= ReceiptStamps.LONGEST_PACKET_MICROS
              && chunk.startMicros() - stream.headMicros() < ReceiptStamps.REACH_MICROS;
      if (vague) {
        gaps.giveUp(chunk.startMicros());
      } else {
        gaps.open(stream.headMicros(), chunk.startMicros());
      }
    }
    place(chunk, gap);
  }

  private void place(ReceivedChunk chunk, int gap) {
    stream.append(chunk, gap);
    continuous |= chunk.arrivalMillis() > runStartMillis + settings.holeWait().toMillis();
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
    if (stream.clock().isLoose()) {
      return stream.fit(held.oldest(), false).isPresent() ? held.oldest() : null;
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
    if (jumpMicros != 0) {
      noteMisfit(first, events);
    }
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
    boolean sameDevice = stream.hasStarted() && stream.deviceId().equals(first.chunk().deviceId());
    boolean goesOn =
        sameDevice
            && Math.abs(first.startMicros() - stream.headMicros()) < ReceiptStamps.TOLERANCE_MICROS;
    continuous = sameDevice && (continuous || goesOn);
    runStartMillis = goesOn ? runStartMillis : first.arrivalMillis();
    if (!sameDevice || jumpMicros != 0) {
      gaps.restart(first.startMicros(), !sameDevice);
    } else if (!goesOn) {
      gaps.open(stream.headMicros(), first.startMicros());
    }
    stream.start(first, timeline.epochMicros(this, first, jumpMicros != 0), jumpMicros);
    place(first, 0);
    return true;
  }

  /** Gives up a chunk that the stream has gone on without. */
  private void passOver(ReceivedChunk chunk, OrderEvents events) {
    held.remove(chunk);
    if (tryBackfill(chunk, true, events)) {
      return;
    }
    boolean repeat = isBehind(chunk) && stream.hasPassed(chunk) && gaps.knows(chunk);
    if (stream.made(chunk) && !(repeat && stream.clock().isExact())) {
      noteMisfit(chunk, events);
    }
    if (!stream.made(chunk)) {
      events.rejected(
          chunk.delivery(),
          RejectReason.OTHER_DEVICE,
          "this device is already sending this modality at another rate or with other channels");
    } else if (!isBehind(chunk)) {
      events.rejected(
          chunk.delivery(),
          RejectReason.OUT_OF_SEQUENCE,
          "start_time is far ahead of a stream that went on");
    } else if (repeat) {
      events.duplicate();
    } else {
      events.rejected(
          chunk.delivery(),
          RejectReason.TOO_LATE,
          "the stream had gone on without this chunk; see streams.backfill-for");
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
    if (!stream.hasStarted()
        || (chunk.startMicros() >= stream.headMicros() && !stream.clock().isLoose())) {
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
    if (io.version() == 1) {
      gaps.restart(stream.headMicros(), false);
      return;
    }
    gaps.transfer(io);
    misfits.transfer(io);
    misfitMillis = io.i64(misfitMillis);
    continuous = io.bool(continuous);
    runStartMillis = io.i64(runStartMillis);
  }
}
