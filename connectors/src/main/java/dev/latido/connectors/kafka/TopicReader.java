package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.schema.BadRecordException;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Reads the committed records of some topics, with no consumer group. One thread uses it. */
public final class TopicReader implements AutoCloseable {
  /** One record. The key is empty if it had none. */
  public record Item(Topic topic, String key, long timestampMillis, byte @Nullable [] value) {}

  private final KafkaCluster cluster;
  private final Framing framing;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Topic> topics = new HashMap<>();

  /** Starts at each topic's first record at or after its time; {@code Instant.MAX} is its end. */
  public TopicReader(KafkaCluster cluster, Map<Topic, Instant> starts) {
    this.cluster = cluster;
    this.framing = new Framing(cluster);
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.require(List.copyOf(starts.keySet()));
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

  private void seek(Map<Topic, Instant> starts) {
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
        Topic topic = requireNonNull(topics.get(record.topic()));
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
    byte[] value = item.value();
    if (value == null) {
      throw new BadRecordException(RejectReason.UNDECODABLE, "the record has no value");
    }
    return SingleObject.decode(framing.toSingleObject(item.topic(), value), type);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
