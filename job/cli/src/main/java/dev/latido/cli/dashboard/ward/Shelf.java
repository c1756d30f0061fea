package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.SingleObject;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Bulky records, kept encoded within a budget. The oldest go first, and pinned ones last. */
final class Shelf {
  private final long mostBytes;
  private final Map<String, byte[]> pinned = new LinkedHashMap<>();
  private final Map<String, byte[]> loose = new LinkedHashMap<>();
  private long bytes;

  Shelf(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  void pin(String key, SpecificRecord record) {
    byte[] value = SingleObject.encode(record);
    release(pinned.remove(key));
    release(loose.remove(key));
    pinned.put(key, value);
    bytes += value.length;
    while (bytes > mostBytes) {
      Iterator<byte[]> oldest = (loose.isEmpty() ? pinned : loose).values().iterator();
      release(oldest.next());
      oldest.remove();
    }
  }

  void unpin(String key) {
    byte[] value = pinned.remove(key);
    if (value != null) {
      loose.put(key, value);
    }
  }

  Optional<ObjectNode> json(String key) {
    return Optional.ofNullable(pinned.getOrDefault(key, loose.get(key))).map(Shelf::decode);
  }

  private void release(byte @Nullable [] value) {
    bytes -= value == null ? 0 : value.length;
  }

  private static ObjectNode decode(byte[] value) {
    try {
      return RecordJson.of(SingleObject.decode(value, SpecificRecord.class));
    } catch (BadRecordException e) {
      throw new IllegalStateException("a record that was encoded here cannot be decoded", e);
    }
  }
}
