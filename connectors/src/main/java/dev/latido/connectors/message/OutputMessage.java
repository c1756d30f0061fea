package dev.latido.connectors.message;

import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import org.apache.avro.specific.SpecificRecord;

/** One record as it leaves the job. Its value is an Avro single object, or JSON for FHIR. */
public record OutputMessage(Topic topic, String key, byte[] value) {
  public static OutputMessage of(Topic topic, String key, SpecificRecord record) {
    return new OutputMessage(topic, key, SingleObject.encode(record));
  }
}
