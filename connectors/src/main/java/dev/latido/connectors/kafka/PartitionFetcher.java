package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.message.InputMessage;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches records, and says how far in arrival time each partition has been read. A quiet partition
 * moves on only when the broker confirms that it holds nothing more, so an outage stops time.
 */
final class PartitionFetcher implements SplitReader<PartitionFetcher.Fetched, KafkaPartitionSplit> {
  /** A record, or only the news that nothing before {@code readUpToMillis} is still to come. */
  record Fetched(@Nullable InputMessage message, long readUpToMillis) {}

  /** The broker said at {@code askedMillis} that a partition ends at this offset. */
  private record End(long offset, long askedMillis) {}

  private static final Logger LOG = LoggerFactory.getLogger(PartitionFetcher.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long PROBE_EVERY_MILLIS = 200;
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(1);

  /** Covers the time that a stamped record takes to replicate, and the skew of NTP clocks. */
  private static final long MARGIN_MILLIS = 300;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Topic> topics = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> toCommit;
  private final Set<TopicPartition> heardSinceProbe = new HashSet<>();
  private final Map<TopicPartition, End> ends = new HashMap<>();
  private long probedMillis;

  PartitionFetcher(
      KafkaCluster cluster, String groupId, Map<TopicPartition, OffsetAndMetadata> toCommit) {
    this.toCommit = toCommit;
    Topic.inputs().forEach(topic -> topics.put(cluster.nameOf(topic), topic));
    Properties properties =
        cluster.clientProperties(
            Map.of(
                "group.id", groupId,
                "isolation.level", "read_committed",
                "auto.offset.reset", "earliest",
                "allow.auto.create.topics", "false",
                "max.poll.records", "2000",
                "receive.buffer.bytes", "-1",
                "fetch.min.bytes", "1048576",
                "fetch.max.wait.ms", "50"));
    properties.put("enable.auto.commit", "false");
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public RecordsWithSplitIds<Fetched> fetch() {
    commit();
    probe();
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    long now = System.currentTimeMillis();
    Map<String, Collection<Fetched>> bySplit = new HashMap<>();
    for (TopicPartition partition : records.partitions()) {
      Topic topic = topics.get(partition.topic());
      if (topic == null) {
        throw new IllegalStateException(
            "the checkpoint reads " + partition + ", which kafka.topic-prefix does not name");
      }
      List<Fetched> fetched = new ArrayList<>(records.records(partition).size() + 1);
      records.records(partition).forEach(record -> fetched.add(convert(topic, record, now)));
      bySplit.put(KafkaPartitionSplit.toSplitId(partition), fetched);
      heardSinceProbe.add(partition);
    }
    for (TopicPartition partition : List.copyOf(ends.keySet())) {
      End end = requireNonNull(ends.get(partition));
      if (hasReached(partition, end.offset)) {
        ends.remove(partition);
        bySplit
            .computeIfAbsent(KafkaPartitionSplit.toSplitId(partition), id -> new ArrayList<>())
            .add(new Fetched(null, end.askedMillis - MARGIN_MILLIS));
      }
    }
    return new RecordsBySplits<>(bySplit, Set.of());
  }

  private static Fetched convert(Topic topic, ConsumerRecord<byte[], byte[]> record, long now) {
    boolean byBroker = record.timestampType() == TimestampType.LOG_APPEND_TIME;
    long arrival = byBroker ? record.timestamp() : Math.max(0, Math.min(record.timestamp(), now));
    return new Fetched(
        new InputMessage(
            topic, record.partition(), record.offset(), arrival, record.key(), record.value()),
        arrival - MARGIN_MILLIS);
  }

  private void probe() {
    long now = System.currentTimeMillis();
    if (Math.abs(now - probedMillis) < PROBE_EVERY_MILLIS) {
      return;
    }
    Set<TopicPartition> quiet = new HashSet<>(consumer.assignment());
    quiet.removeAll(heardSinceProbe);
    quiet.removeAll(consumer.paused());
    quiet.removeAll(ends.keySet());
    heardSinceProbe.clear();
    try {
      consumer
          .endOffsets(quiet, PROBE_TIMEOUT)
          .forEach((partition, offset) -> ends.put(partition, new End(offset, now)));
    } catch (TimeoutException e) {
      LOG.warn("Arrival time stands still: the broker does not answer for {}", quiet);
    }
    probedMillis = System.currentTimeMillis();
  }

  private boolean hasReached(TopicPartition partition, long offset) {
    try {
      return consumer.position(partition, Duration.ZERO) >= offset;
    } catch (TimeoutException e) {
      return false;
    }
  }

  private void commit() {
    if (toCommit.isEmpty()) {
      return;
    }
    Map<TopicPartition, OffsetAndMetadata> offsets = Map.copyOf(toCommit);
    offsets.forEach(toCommit::remove);
    consumer.commitAsync(
        offsets,
        (committed, error) -> {
          if (error != null) {
            LOG.info("The group's offsets, which only show lag, are behind: {}", error.toString());
          }
        });
  }

  @Override
  public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
    Set<TopicPartition> assigned = new HashSet<>(consumer.assignment());
    assigned.addAll(partitionsOf(change.splits()));
    consumer.assign(assigned);
    for (KafkaPartitionSplit split : change.splits()) {
      if (split.getStartingOffset() >= 0) {
        consumer.seek(split.getTopicPartition(), split.getStartingOffset());
      } else {
        consumer.seekToBeginning(List.of(split.getTopicPartition()));
      }
    }
  }

  @Override
  public void pauseOrResumeSplits(
      Collection<KafkaPartitionSplit> pause, Collection<KafkaPartitionSplit> resume) {
    consumer.resume(partitionsOf(resume));
    consumer.pause(partitionsOf(pause));
  }

  /** A fetch returns soon by itself. */
  @Override
  public void wakeUp() {}

  @Override
  public void close() {
    consumer.close();
  }

  private static List<TopicPartition> partitionsOf(Collection<KafkaPartitionSplit> splits) {
    return splits.stream().map(KafkaPartitionSplit::getTopicPartition).toList();
  }
}
