package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.schema.BadRecordException;
import dev.latido.schema.BodyCheck;
import dev.latido.schema.JsonInput;
import dev.latido.schema.PackedChunk;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Converts between single objects, which the job works with, and Confluent's framing: byte 0, a
 * big-endian id, then the body. Without a registry it converts nothing. One thread uses it.
 */
public final class Framing {
  private static final int CONFLUENT_HEADER_BYTES = 5;
  private static final int MOST_CACHED = 1000;

  /** An unknown id is asked for again after this, in case it has been registered since. */
  private static final long UNKNOWN_FOR_NANOS = 10_000_000_000L;

  private record Lookup(TopicSpec topic, int id) {}

  /** A writer's schema that the topic's own can read, or why there is none. */
  private record Writer(@Nullable Schema schema, boolean own, String problem, long askedNanos) {}

  private final KafkaCluster cluster;
  private final @Nullable SchemaRegistry registry;
  private final Map<Lookup, Writer> writers = new HashMap<>();
  private final Map<String, Integer> ownIds = new HashMap<>();

  public Framing(KafkaCluster cluster) {
    this(cluster, Map.of());
  }

  /** With the ids of the topics' own schemas, as far as they are known. */
  Framing(KafkaCluster cluster, Map<String, Integer> knownIds) {
    ownIds.putAll(knownIds);
    this.cluster = cluster;
    this.registry =
        cluster.registryUrl().isEmpty()
            ? null
            : new SchemaRegistry(cluster, SchemaRegistry.FOREVER);
  }

  /**
   * Returns a value as a single object. One that is not JSON, packed or in Confluent's framing is
   * left alone.
   */
  public byte[] toSingleObject(Topic topic, byte[] value) throws BadRecordException {
    return toSingleObject(topic.spec(), value);
  }

  public byte[] toSingleObject(TopicSpec topic, byte[] value) throws BadRecordException {
    if (topic.isInput() && JsonInput.isJson(value)) {
      return JsonInput.toSingleObject(requireNonNull(topic.schema()), value);
    }
    if (PackedChunk.isPacked(value)) {
      return SingleObject.encode(PackedChunk.unpack(value));
    }
    if (value.length < CONFLUENT_HEADER_BYTES || value[0] != 0) {
      return value;
    }
    if (registry == null) {
      throw new BadRecordException(
          RejectReason.UNDECODABLE,
          "the value starts with 00 and not C3 01; for Confluent framing set kafka.registry-url");
    }
    Schema own = requireNonNull(topic.schema());
    Writer writer = writer(registry, new Lookup(topic, ByteBuffer.wrap(value).getInt(1)));
    Schema schema = writer.schema();
    if (schema == null) {
      throw new BadRecordException(RejectReason.UNKNOWN_SCHEMA, writer.problem());
    }
    if (schema.equals(PackedChunk.schema())) {
      return toSingleObject(topic, SingleObject.frame(schema, value, CONFLUENT_HEADER_BYTES));
    }
    return writer.own()
        ? SingleObject.frame(own, value, CONFLUENT_HEADER_BYTES)
        : resolve(schema, own, value);
  }

  /** Returns one of the job's values as it is published. */
  public byte[] toPublished(Topic topic, byte[] value) {
    return toPublished(topic.spec(), value);
  }

  public byte[] toPublished(TopicSpec topic, byte[] value) {
    SchemaRegistry known = registry;
    Schema schema = topic.schema();
    if (known == null || schema == null) {
      return value;
    }
    int id =
        ownIds.computeIfAbsent(topic.name(), name -> known.idOf(cluster.nameOf(topic), schema));
    int bodyBytes = value.length - SingleObject.HEADER_BYTES;
    return ByteBuffer.allocate(CONFLUENT_HEADER_BYTES + bodyBytes)
        .put((byte) 0)
        .putInt(id)
        .put(value, SingleObject.HEADER_BYTES, bodyBytes)
        .array();
  }

  private Writer writer(SchemaRegistry from, Lookup lookup) {
    Writer writer = writers.get(lookup);
    if (writer == null
        || (writer.schema() == null && System.nanoTime() - writer.askedNanos > UNKNOWN_FOR_NANOS)) {
      if (writers.size() >= MOST_CACHED) {
        writers.values().removeIf(cached -> cached.schema() == null);
      }
      writer = judge(lookup, lookup.id < 0 ? Optional.empty() : from.schemaText(lookup.id));
      writers.put(lookup, writer);
    }
    return writer;
  }

  private static Writer judge(Lookup lookup, Optional<String> text) {
    Schema own = requireNonNull(lookup.topic.schema());
    String problem = "the registry has no schema with the id " + lookup.id;
    if (text.isPresent()) {
      problem = "the schema with the id " + lookup.id + " cannot be read as a " + own.getName();
      try {
        Schema schema = new Schema.Parser().parse(text.get());
        if (SchemaCompatibility.checkReaderWriterCompatibility(own, schema).getType()
            == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE) {
          return new Writer(
              PackedChunk.isItsSchema(schema) ? PackedChunk.schema() : schema,
              schema.equals(own),
              "",
              0);
        }
      } catch (RuntimeException e) {
        problem += ": it is not an Avro schema";
      }
    }
    return new Writer(null, false, problem, System.nanoTime());
  }

  private static byte[] resolve(Schema writer, Schema own, byte[] value) throws BadRecordException {
    BodyCheck.verify(writer, value, CONFLUENT_HEADER_BYTES);
    int bodyBytes = value.length - CONFLUENT_HEADER_BYTES;
    try {
      return SingleObject.encode(
          new SpecificDatumReader<SpecificRecord>(writer, own)
              .read(
                  null,
                  DecoderFactory.get()
                      .binaryDecoder(value, CONFLUENT_HEADER_BYTES, bodyBytes, null)));
    } catch (IOException | RuntimeException e) {
      throw new BadRecordException(
          RejectReason.UNDECODABLE, "the value cannot be read as a " + own.getName());
    }
  }
}
