package dev.latido.connectors.message;

import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One record as it leaves the job. Its value is an Avro single object, or JSON for FHIR.
 *
 * @param topicName without the prefix
 */
public record OutputMessage(String topicName, String key, byte[] value) {
  public OutputMessage(Topic topic, String key, byte[] value) {
    this(topic.shortName(), key, value);
  }

  public static OutputMessage of(Topic topic, String key, SpecificRecord record) {
    return new OutputMessage(topic, key, SingleObject.encode(record));
  }

  /**
   * The built-in topic whose schema it has. It is null for a record of an extension's measure, such
   * as {@code activity}.
   */
  public @Nullable Topic topic() {
    return Topic.named(topicName.replace(TopicSpec.BACKFILL, "")).orElse(null);
  }
}
