package dev.latido.pipeline.patient;

import dev.latido.pipeline.input.Delivery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Records that wait to be analysed, in groups that leave in the order in which they began. A
 * patient's records are all in one group. It is chosen by a hash of their id, so that adding a
 * record touches nothing of the patient's; now and then two patients share one.
 *
 * <p>The wait is a small share of how far the job is behind: live, just enough to bring a patient's
 * three streams together; in catching up, enough for seconds of signal.
 */
final class RecordBatcher {
  /** A record, with the watermark that was in force when it came. */
  record Waiting(Delivery delivery, long watermarkMillis, @Nullable Waiting earlier) {
    String patientId() {
      return delivery.patientId();
    }
  }

  /** A group's first record came at {@code sinceMillis} by the wall clock. */
  private record Group(int slot, long sinceMillis, long watermarkMillis) {}

  /** The watermark of a live job is half a second old, which makes a wait of 12 ms. */
  private static final double SHARE_OF_LAG = 0.025;

  private static final long LONGEST_WAIT_MILLIS = 10_000;

  /** About three seconds of a standard patient, and a sixth of their state on the heap. */
  private static final int MOST_BYTES_A_PATIENT = 8000;

  /** Stands for a record's objects on the heap. */
  private static final int OVERHEAD_BYTES = 160;

  /** Several slots for each patient that a core can serve. */
  private static final int SLOT_BITS = 16;

  /** 2³² over the golden ratio, which spreads the hashes of ids that differ in a digit. */
  private static final int SPREAD = 0x9E3779B9;

  private final @Nullable Waiting[] latest = new Waiting[1 << SLOT_BITS];
  private final Deque<Group> groups = new ArrayDeque<>();

  private final boolean live;
  private final LongSupplier clock;
  private long bytes;

  /** Recordings, which are not {@code live}, come one patient at a time and need not wait. */
  RecordBatcher(boolean live, LongSupplier clock) {
    this.live = live;
    this.clock = clock;
  }

  void add(Delivery delivery, long watermarkMillis) {
    int slot = (delivery.patientId().hashCode() * SPREAD) >>> (Integer.SIZE - SLOT_BITS);
    if (latest[slot] == null) {
      groups.add(new Group(slot, clock.getAsLong(), watermarkMillis));
    }
    latest[slot] = new Waiting(delivery, watermarkMillis, latest[slot]);
    bytes += weightBytes(delivery);
  }

  private Group oldest() {
    return groups.element();
  }

  /**
   * Takes out the oldest group: a list for each patient, in the order in which its records came.
   */
  Collection<List<Waiting>> next() {
    int slot = groups.remove().slot;
    Map<String, List<Waiting>> byPatient = new TreeMap<>();
    for (Waiting waiting = latest[slot]; waiting != null; waiting = waiting.earlier) {
      byPatient.computeIfAbsent(waiting.patientId(), id -> new ArrayList<>()).add(waiting);
      bytes -= weightBytes(waiting.delivery);
    }
    latest[slot] = null;
    byPatient.values().forEach(Collections::reverse);
    return byPatient.values();
  }

  boolean isEmpty() {
    return bytes == 0;
  }

  boolean isCrowded(int patients) {
    return bytes > (live ? (long) MOST_BYTES_A_PATIENT * patients : 0);
  }

  /** No waiting record came under an earlier watermark than this. */
  long oldestWatermark() {
    return isEmpty() ? Long.MAX_VALUE : oldest().watermarkMillis;
  }

  /** When the oldest group's wait ends, by the wall clock. */
  long dueMillis(long watermarkMillis) {
    long sinceMillis = oldest().sinceMillis;
    return sinceMillis + waitMillis(watermarkMillis, sinceMillis);
  }

  /** Half the wait will do, so that records that came in one burst leave on one timer. */
  boolean hasOverdue(long watermarkMillis, long nowMillis) {
    if (isEmpty()) {
      return false;
    }
    long sinceMillis = oldest().sinceMillis;
    // The wall clock may have been set back.
    return Math.abs(nowMillis - sinceMillis) >= waitMillis(watermarkMillis, sinceMillis) / 2;
  }

  private static long waitMillis(long watermarkMillis, long sinceMillis) {
    double lagMillis = (double) sinceMillis - watermarkMillis;
    return (long) Math.max(0, Math.min(LONGEST_WAIT_MILLIS, SHARE_OF_LAG * lagMillis));
  }

  private static int weightBytes(Delivery delivery) {
    return delivery.value().length + OVERHEAD_BYTES;
  }
}
