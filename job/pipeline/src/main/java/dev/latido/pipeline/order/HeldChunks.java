package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The chunks of one modality that do not continue its stream, by arrival and by device time. */
final class HeldChunks implements Stateful {
  private record Key(long startMicros, int checksum) {}

  /** Bounds the work of a search when a device sends many chunks with nearly one stamp. */
  private static final int MOST_TRIED = 64;

  private static final Comparator<Key> BY_START =
      Comparator.comparingLong(Key::startMicros).thenComparingInt(Key::checksum);

  private final Set<ReceivedChunk> byArrival = new LinkedHashSet<>();
  private final NavigableMap<Key, ReceivedChunk> byStart = new TreeMap<>(BY_START);
  private long bytes;

  /** Holds a chunk, and returns false if it repeats one that is held. */
  boolean add(ReceivedChunk chunk) {
    if (byStart.putIfAbsent(keyOf(chunk), chunk) != null) {
      return false;
    }
    byArrival.add(chunk);
    bytes += ReceivedChunk.weightBytes(chunk.delivery());
    return true;
  }

  void remove(ReceivedChunk chunk) {
    byStart.remove(keyOf(chunk));
    byArrival.remove(chunk);
    bytes -= ReceivedChunk.weightBytes(chunk.delivery());
  }

  boolean isEmpty() {
    return bytes == 0;
  }

  long bytes() {
    return bytes;
  }

  /** The one that has waited longest. */
  ReceivedChunk oldest() {
    return byArrival.iterator().next();
  }

  /** All of them, in the order in which they came. */
  Collection<ReceivedChunk> byArrival() {
    return Collections.unmodifiableSet(byArrival);
  }

  /** The one with the latest device time. */
  ReceivedChunk latest() {
    return byStart.lastEntry().getValue();
  }

  /** The earliest chunk that starts within these device times and passes the test. */
  @Nullable ReceivedChunk earliest(long fromMicros, long toMicros, Predicate<ReceivedChunk> test) {
    int tried = 0;
    for (Map.Entry<Key, ReceivedChunk> held :
        byStart.tailMap(new Key(fromMicros, Integer.MIN_VALUE), true).entrySet()) {
      if (held.getKey().startMicros > toMicros || tried++ == MOST_TRIED) {
        break;
      }
      if (test.test(held.getValue())) {
        return held.getValue();
      }
    }
    return null;
  }

  private static Key keyOf(ReceivedChunk chunk) {
    return new Key(chunk.startMicros(), chunk.checksum());
  }

  @Override
  public void transfer(StateIo io) {
    int count = io.i32(byArrival.size());
    if (io.isRestoring()) {
      for (int i = 0; i < count; i++) {
        add(ReceivedChunk.restore(io));
      }
    } else {
      byArrival.forEach(chunk -> chunk.save(io));
    }
  }
}
