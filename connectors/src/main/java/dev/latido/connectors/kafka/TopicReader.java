package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.schema.BadRecordException;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads the committed records of some topics, with no consumer group. One thread uses it. */
@API(status = API.Status.STABLE)
public final class TopicReader implements AutoCloseable {
  /** One record. The key is empty if it had none. */
  public record Item(TopicSpec spec, String key, long timestampMillis, byte @Nullable [] value) {
    public Item(Topic topic, String key, long timestampMillis, byte @Nullable [] value) {
      this(topic.spec(), key, timestampMillis, value);
    }

    /** Its built-in topic; this throws for any other. */
    public Topic topic() {
      return Topic.named(spec.name()).orElseThrow();
    }
  }

  private final KafkaCluster cluster;
  private final Framing framing;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, TopicSpec> topics = new HashMap<>();

  /** Starts at each topic's first record at or after its time; {@code Instant.MAX} is its end. */
  public TopicReader(KafkaCluster cluster, Map<Topic, Instant> starts) {
    this(
        starts.entrySet().stream()
            .collect(Collectors.toMap(start -> start.getKey().spec(), Map.Entry::getValue)),
        cluster);
  }

  /** The same for any topics. */
  public static TopicReader of(KafkaCluster cluster, Map<TopicSpec, Instant> starts) {
    return new TopicReader(starts, cluster);
  }

  private TopicReader(Map<TopicSpec, Instant> starts, KafkaCluster cluster) {
    this.cluster = cluster;
    this.framing = new Framing(cluster);
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.requireAll(List.copyOf(starts.keySet()));
    }
    consumer =
        new KafkaConsumer<>(
            cluster.clientProperties(
                Map.of(
                    "isolation.level", "read_committed",
                    "auto.offset.reset", "earliest",
                    "allow.auto.create.topics", "false",
                    "max.poll.records", "5000",
                    "fetch.max.wait.ms", "100")),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    try {
      seek(starts);
    } catch (KafkaException e) {
      consumer.close();
      throw BrokerException.of(cluster, "read from", e);
    }
  }

  public static TopicReader fromStart(KafkaCluster cluster, List<Topic> topics) {
    Map<Topic, Instant> starts = new HashMap<>();
    topics.forEach(topic -> starts.put(topic, Instant.EPOCH));
    return new TopicReader(cluster, starts);
  }

  private void seek(Map<TopicSpec, Instant> starts) {
    List<TopicPartition> partitions = new ArrayList<>();
    Map<TopicPartition, Long> times = new HashMap<>();
    starts.forEach(
        (topic, start) -> {
          topics.put(cluster.nameOf(topic), topic);
          for (PartitionInfo info : consumer.partitionsFor(cluster.nameOf(topic))) {
            TopicPartition partition = new TopicPartition(info.topic(), info.partition());
            partitions.add(partition);
            if (!start.equals(Instant.MAX)) {
              times.put(partition, start.toEpochMilli());
            }
          }
        });
    consumer.assign(partitions);
    consumer.endOffsets(partitions).forEach(consumer::seek);
    consumer
        .offsetsForTimes(times)
        .forEach(
            (partition, found) -> {
              if (found != null) {
                consumer.seek(partition, found.offset());
              }
            });
  }

  public List<Item> poll(Duration timeout) {
    List<Item> items = new ArrayList<>();
    try {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(timeout)) {
        String key = record.key() == null ? "" : new String(record.key(), StandardCharsets.UTF_8);
        TopicSpec topic = requireNonNull(topics.get(record.topic()));
        items.add(new Item(topic, key, record.timestamp(), record.value()));
      }
    } catch (KafkaException e) {
      throw BrokerException.of(cluster, "read from", e);
    }
    return items;
  }

  /** How many offsets lie ahead. It asks the broker, and fails if that does not answer in time. */
  public long lag(Duration timeout) {
    try {
      long lag = 0;
      for (var end : consumer.endOffsets(consumer.assignment(), timeout).entrySet()) {
        lag += Math.max(0, end.getValue() - consumer.position(end.getKey(), timeout));
      }
      return lag;
    } catch (KafkaException e) {
      throw BrokerException.of(cluster, "read from", e);
    }
  }

  /** Decodes a value in either framing. */
  public <T extends SpecificRecord> T decode(Item item, Class<T> type) throws BadRecordException {
    return SingleObject.decode(singleObject(item), type);
  }

  /** Decodes a value of any topic that has a schema. */
  public IndexedRecord decode(Item item) throws BadRecordException {
    return item.spec().decode(singleObject(item));
  }

  private byte[] singleObject(Item item) throws BadRecordException {
    byte[] value = item.value();
    if (value == null) {
      throw new BadRecordException(RejectReason.UNDECODABLE, "the record has no value");
    }
    return framing.toSingleObject(item.spec(), value);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
