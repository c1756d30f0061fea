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
import java.util.function.LongConsumer;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches records, and says how far in arrival time each partition has been read. A quiet partition
 * moves on only when the broker confirms that it holds nothing more, so an outage of all input
 * stops time. One partition that cannot be read is left out until it has caught up again.
 */
final class PartitionFetcher implements SplitReader<PartitionFetcher.Fetched, KafkaPartitionSplit> {
  /** A record, or only the news that nothing before {@code readUpToMillis} is still to come. */
  record Fetched(@Nullable InputMessage message, long readUpToMillis) {}

  private static final Logger LOG = LoggerFactory.getLogger(PartitionFetcher.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long PROBE_EVERY_MILLIS = 200;

  /**
   * Flink aligns the partitions a step at a time, so a year of sparse records with a watermark each
   * would take a step each.
   */
  private static final int RECORDS_A_WATERMARK = 256;

  /** Covers the time that a stamped record takes to replicate, and the skew of NTP clocks. */
  private static final long MARGIN_MILLIS = 300;

  /**
   * In catching up, a partition is read at most this far ahead of the slowest of this reader's.
   * Anything further would only wait in its patient's state, and be written at each checkpoint.
   */
  private static final long IN_STEP_MILLIS = 1000;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Topic> topics = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> toCommit;
  private final Set<TopicPartition> heardSinceProbe = new HashSet<>();
  private final Map<TopicPartition, PartitionProbe.End> ends = new HashMap<>();
  private final Map<TopicPartition, Long> readUpToMillis = new HashMap<>();
  private final Set<TopicPartition> leftOut = new HashSet<>();
  private final Set<TopicPartition> pausedByFlink = new HashSet<>();
  private final PartitionProbe probe;
  private final LongConsumer lostRecords;
  private long probedMillis;
  private long polledMillis;
  private long pollingSinceMillis;

  PartitionFetcher(
      KafkaCluster cluster,
      String groupId,
      Map<TopicPartition, OffsetAndMetadata> toCommit,
      LongConsumer lostRecords) {
    this.lostRecords = lostRecords;
    this.toCommit = toCommit;
    Topic.inputs().forEach(topic -> topics.put(cluster.nameOf(topic), topic));
    Properties properties =
        cluster.clientProperties(
            Map.of(
                "group.id",
                groupId,
                "isolation.level",
                "read_committed",
                "retry.backoff.max.ms",
                "250",
                "reconnect.backoff.max.ms",
                "250",
                "allow.auto.create.topics",
                "false",
                "max.poll.records",
                "2000",
                "receive.buffer.bytes",
                "-1",
                "fetch.min.bytes",
                "1048576",
                "fetch.max.wait.ms",
                "50"));
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "none");
    probe = new PartitionProbe(cluster, topics.keySet());
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public RecordsWithSplitIds<Fetched> fetch() {
    commit();
    keepInStep();
    ask();
    ConsumerRecords<byte[], byte[]> records = poll();
    long now = System.currentTimeMillis();
    pollingSinceMillis =
        now - polledMillis > PartitionProbe.UNREACHABLE_MILLIS / 2 ? now : pollingSinceMillis;
    polledMillis = now;
    Map<TopicPartition, List<Fetched>> fetched = new HashMap<>();
    records.partitions().forEach(one -> fetched.put(one, convert(one, records.records(one), now)));
    Set<TopicPartition> unreachable = probe.unreachable(leftOut, now);
    probe.answers().forEach(ends::putIfAbsent);
    for (TopicPartition partition : List.copyOf(ends.keySet())) {
      PartitionProbe.End end = requireNonNull(ends.get(partition));
      if (hasReached(partition, end.offset())) {
        ends.remove(partition);
        fetched
            .computeIfAbsent(partition, any -> new ArrayList<>())
            .add(new Fetched(null, end.askedMillis() - MARGIN_MILLIS));
      } else if (fetched.containsKey(partition)) {
        ends.remove(partition);
      } else if (isStuck(partition, end.askedMillis())) {
        unreachable.add(partition);
      }
    }
    fetched.forEach((partition, news) -> noteProgress(partition, news, now));
    unreachable.removeAll(fetched.keySet());
    unreachable.removeAll(consumer.paused());
    for (TopicPartition partition : unreachable) {
      if (leftOut.add(partition)) {
        LOG.warn("Going on without {}, which cannot be read", partition);
        fetched.put(partition, List.of(outage(partition, true, now)));
      }
    }
    Map<String, Collection<Fetched>> bySplit = new HashMap<>();
    fetched.forEach(
        (partition, news) -> bySplit.put(KafkaPartitionSplit.toSplitId(partition), news));
    return new RecordsBySplits<>(bySplit, Set.of());
  }

  /** Only a partition with records to read is waited for, so a quiet one stops no other. */
  private void keepInStep() {
    long slowest =
        readUpToMillis.entrySet().stream()
            .filter(one -> !leftOut.contains(one.getKey()) && !pausedByFlink.contains(one.getKey()))
            .filter(one -> consumer.currentLag(one.getKey()).orElse(0) > 0)
            .mapToLong(Map.Entry::getValue)
            .min()
            .orElse(Long.MAX_VALUE - IN_STEP_MILLIS);
    Set<TopicPartition> paused = new HashSet<>(pausedByFlink);
    readUpToMillis.forEach(
        (partition, reached) -> {
          if (reached > slowest + IN_STEP_MILLIS && !leftOut.contains(partition)) {
            paused.add(partition);
          }
        });
    if (!paused.equals(consumer.paused())) {
      consumer.resume(consumer.paused());
      consumer.pause(paused);
      paused.forEach(ends::remove);
    }
  }

  private ConsumerRecords<byte[], byte[]> poll() {
    try {
      return consumer.poll(POLL);
    } catch (OffsetOutOfRangeException e) {
      e.offsetOutOfRangePartitions().forEach(this::skipLost);
      return ConsumerRecords.empty();
    }
  }

  private void skipLost(TopicPartition partition, long offset) {
    consumer.seekToBeginning(List.of(partition));
    long lost = 1;
    try {
      lost = Math.max(1, consumer.position(partition, POLL.multipliedBy(5)) - offset);
    } catch (TimeoutException e) {
      // The loss still counts, as one record.
    }
    LOG.error(
        "{} no longer has offset {}; {} records were deleted unread", partition, offset, lost);
    lostRecords.accept(lost);
  }

  /**
   * Whether the records that a partition has are kept from this consumer, which knows of none. An
   * open transaction of another producer hides them, or it still asks a leader that has gone.
   */
  private boolean isStuck(TopicPartition partition, long askedMillis) {
    // The time counts only while this thread polls, and not while the job holds it up.
    return askedMillis + PartitionProbe.UNREACHABLE_MILLIS <= polledMillis
        && pollingSinceMillis + PartitionProbe.UNREACHABLE_MILLIS <= polledMillis
        && consumer.currentLag(partition).orElse(1) == 0;
  }

  /** A partition that was left out takes part again once that would not hold the others back. */
  private void noteProgress(TopicPartition partition, List<Fetched> news, long now) {
    long reached = news.get(news.size() - 1).readUpToMillis();
    readUpToMillis.put(partition, reached);
    if (leftOut.contains(partition)) {
      long others =
          readUpToMillis.entrySet().stream()
              .filter(one -> !leftOut.contains(one.getKey()))
              .mapToLong(Map.Entry::getValue)
              .min()
              .orElse(now - MARGIN_MILLIS);
      if (reached >= others - PartitionProbe.UNREACHABLE_MILLIS) {
        LOG.info("{} is read again", partition);
        leftOut.remove(partition);
        news.add(outage(partition, false, reached));
      }
    }
  }

  private Fetched outage(TopicPartition partition, boolean begins, long millis) {
    return new Fetched(
        InputMessage.outage(topicOf(partition), partition.partition(), begins, millis),
        begins ? Long.MIN_VALUE : millis);
  }

  private Topic topicOf(TopicPartition partition) {
    Topic topic = topics.get(partition.topic());
    if (topic == null) {
      throw new IllegalStateException(
          "the checkpoint reads " + partition + ", which kafka.topic-prefix does not name");
    }
    return topic;
  }

  private List<Fetched> convert(
      TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records, long now) {
    heardSinceProbe.add(partition);
    probe.heard(partition);
    Topic topic = topicOf(partition);
    List<Fetched> fetched = new ArrayList<>(records.size() + 2);
    for (ConsumerRecord<byte[], byte[]> record : records) {
      boolean byBroker = record.timestampType() == TimestampType.LOG_APPEND_TIME;
      long arrival = byBroker ? record.timestamp() : Math.max(0, Math.min(record.timestamp(), now));
      int count = fetched.size() + 1;
      boolean marks =
          count == records.size() || (topic.carriesChunks() && count % RECORDS_A_WATERMARK == 0);
      fetched.add(
          new Fetched(
              new InputMessage(
                  topic,
                  record.partition(),
                  record.offset(),
                  arrival,
                  record.key(),
                  record.value()),
              marks ? arrival - MARGIN_MILLIS : Long.MIN_VALUE));
    }
    return fetched;
  }

  private void ask() {
    long now = System.currentTimeMillis();
    if (Math.abs(now - probedMillis) >= PROBE_EVERY_MILLIS) {
      Set<TopicPartition> quiet = new HashSet<>(consumer.assignment());
      quiet.removeAll(heardSinceProbe);
      quiet.removeAll(consumer.paused());
      quiet.removeAll(ends.keySet());
      heardSinceProbe.clear();
      probe.ask(quiet, now);
      probedMillis = now;
    }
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
    partitionsOf(resume).forEach(pausedByFlink::remove);
    pausedByFlink.addAll(partitionsOf(pause));
  }

  /** A fetch returns soon by itself. */
  @Override
  public void wakeUp() {}

  @Override
  public void close() {
    probe.close();
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }

  private static List<TopicPartition> partitionsOf(Collection<KafkaPartitionSplit> splits) {
    return splits.stream().map(KafkaPartitionSplit::getTopicPartition).toList();
  }
}
