package dev.latido.connectors.message;

import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import org.apache.avro.specific.SpecificRecord;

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

  /** Its built-in topic. A record of an extension's measure has none, and this then throws. */
  public Topic topic() {
    return Topic.named(topicName)
        .orElseThrow(() -> new IllegalStateException(topicName + " is no built-in topic"));
  }
}
