package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkDecoder;
import dev.latido.schema.Micros;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import java.util.zip.CRC32C;

/** A chunk that has passed the checks, beside the record that it came in. */
public final class ReceivedChunk {
  /** Stands for a chunk's objects in the heap, so that tiny chunks count too. */
  static final int OVERHEAD_BYTES = 1024;

  private final Delivery delivery;
  private final SampleChunk chunk;
  private final long startMicros;
  private final int count;

  public ReceivedChunk(Delivery delivery) {
    this.delivery = delivery;
    try {
      this.chunk = ChunkDecoder.decode(delivery.value());
    } catch (BadRecordException e) {
      throw new IllegalStateException("a checked chunk no longer decodes: " + e.detail(), e);
    }
    this.startMicros = Micros.of(chunk.getStartTime());
    this.count = Samples.count(chunk);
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

  public SampleChunk chunk() {
    return chunk;
  }

  long arrivalMillis() {
    return delivery.arrivalMillis();
  }

  long startMicros() {
    return startMicros;
  }

  long endMicros() {
    return startMicros + durationMicros();
  }

  long durationMicros() {
    return Math.round(count * periodMicros());
  }

  double periodMicros() {
    return 1e6 / chunk.getSampleRateHz();
  }

  public int count() {
    return count;
  }

  /** The same for a record and its repeats. */
  int checksum() {
    CRC32C crc = new CRC32C();
    crc.update(delivery.value());
    return (int) crc.getValue();
  }
}
