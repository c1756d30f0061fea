package dev.latido.cli.dashboard.feed;

import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Topic;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** What a {@link Feed} reads, and where it puts it. */
public interface Subscription {
  /** Where to start in each topic. With no topic, nothing is read. */
  Map<Topic, Instant> starts(Instant now);

  /** Reading starts afresh whenever this changes. */
  default long version() {
    return 0;
  }

  /** Asked before a record is decoded. */
  default boolean wants(String key) {
    return true;
  }

  void accept(TopicReader.Item item, SpecificRecord record) throws BadRecordException;

  /** Takes a tombstone. */
  default void removed(String key) {}

  /** Called every second or so, to let go of what is too old. */
  default void sweep(Instant now) {}
}
