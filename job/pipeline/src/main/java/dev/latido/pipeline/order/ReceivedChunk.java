package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.CheckedChunk;
import java.util.zip.CRC32C;

/** A chunk that has passed the checks, beside the record that it came in. */
public final class ReceivedChunk {
  /** Stands for a chunk's objects in the heap, so that tiny chunks count too. */
  static final int OVERHEAD_BYTES = 1024;

  private final Delivery delivery;
  private final CheckedChunk chunk;
  private final long durationMicros;

  public ReceivedChunk(Delivery delivery) {
    this.delivery = delivery;
    this.chunk = new CheckedChunk(delivery.value());
    this.durationMicros = Math.round(chunk.count() * (1e6 / chunk.rateHz()));
  }

  static ReceivedChunk restore(StateIo io) {
    return new ReceivedChunk(Delivery.BLANK.transfer(io));
  }

  void save(StateIo io) {
    Delivery unused = delivery.transfer(io);
  }

  /** What a record counts for against the limits on waiting and flooding. */
  public static int weightBytes(Delivery delivery) {
    return delivery.value().length + OVERHEAD_BYTES;
  }

  public Delivery delivery() {
    return delivery;
  }

  public CheckedChunk chunk() {
    return chunk;
  }

  long arrivalMillis() {
    return delivery.arrivalMillis();
  }

  public long startMicros() {
    return chunk.startMicros();
  }

  public long endMicros() {
    return startMicros() + durationMicros;
  }

  long durationMicros() {
    return durationMicros;
  }

  public int count() {
    return chunk.count();
  }

  /** The record of its samples between two device times. */
  public Delivery between(long fromMicros, long toMicros) {
    int from = Math.min(count() - 1, indexAt(fromMicros));
    int to = Math.max(from + 1, indexAt(toMicros));
    return to - from == count() ? delivery : delivery.with(chunk.slice(from, to));
  }

  private int indexAt(long micros) {
    return (int)
        Math.max(0, Math.min(count(), Math.round((micros - startMicros()) / 1e6 * chunk.rateHz())));
  }

  /** The same for a record and its repeats. */
  int checksum() {
    CRC32C crc = new CRC32C();
    crc.update(delivery.value());
    return (int) crc.getValue();
  }
}
