package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.SingleObject;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Bulky records, kept encoded within a budget. The oldest of the lowest rank goes first. */
final class RecordCache {
  static final int LOWEST_RANK = 0;

  private final long mostBytes;
  private final Map<Integer, Map<String, byte[]>> ranks = new TreeMap<>();
  private long bytes;

  RecordCache(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  void put(String key, SpecificRecord record, int rank) {
    put(key, SingleObject.encode(record), rank);
  }

  void demote(String key) {
    find(key).ifPresent(value -> put(key, value, LOWEST_RANK));
  }

  Optional<ObjectNode> json(String key) {
    return find(key).map(RecordCache::decode);
  }

  private void put(String key, byte[] value, int rank) {
    bytes += value.length - find(key).map(earlier -> earlier.length).orElse(0);
    ranks.values().forEach(held -> held.remove(key));
    ranks.computeIfAbsent(rank, unused -> new LinkedHashMap<>()).put(key, value);
    for (Map<String, byte[]> held : ranks.values()) {
      Iterator<byte[]> oldest = held.values().iterator();
      while (bytes > mostBytes && oldest.hasNext()) {
        bytes -= oldest.next().length;
        oldest.remove();
      }
    }
  }

  private Optional<byte[]> find(String key) {
    return ranks.values().stream().flatMap(held -> Stream.ofNullable(held.get(key))).findAny();
  }

  private static ObjectNode decode(byte[] value) {
    try {
      return RecordJson.of(SingleObject.decode(value, SpecificRecord.class));
    } catch (BadRecordException e) {
      throw new IllegalStateException("a record that was encoded here cannot be decoded", e);
    }
  }
}
