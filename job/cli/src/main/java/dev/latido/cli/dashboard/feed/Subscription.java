package dev.latido.cli.dashboard.feed;

import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;

/** What a {@link Feed} reads, and where it puts it. */
public interface Subscription {
  /** Where to start in each topic. With no topic, nothing is read. */
  Map<Topic, Instant> starts(Instant now);

  /** The same, with any topics of extensions. */
  default Map<TopicSpec, Instant> allStarts(Instant now) {
    Map<TopicSpec, Instant> starts = new HashMap<>();
    starts(now).forEach((topic, start) -> starts.put(topic.spec(), start));
    return starts;
  }

  /** Reading starts afresh whenever this changes. */
  default long version() {
    return 0;
  }

  /** Asked before a record is decoded. */
  default boolean wants(String key) {
    return true;
  }

  void accept(TopicReader.Item item, SpecificRecord record) throws BadRecordException;

  /** Takes a record of an extension's topic. */
  default void acceptMeasure(TopicReader.Item item, IndexedRecord record) {}

  /** Takes a tombstone. */
  default void removed(String key) {}

  /** Called every second or so, to let go of what is too old. */
  default void sweep(Instant now) {}
}
