package dev.latido.connectors.kafka;

import dev.latido.connectors.message.InputMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.source.reader.SingleThreadMultiplexSourceReaderBase;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The task's side of {@link ArrivalSource}: it emits records and each partition's watermark. */
final class ArrivalReader
    extends SingleThreadMultiplexSourceReaderBase<
        PartitionFetcher.Fetched, InputMessage, KafkaPartitionSplit, ArrivalReader.Position> {
  /** Watermarks move in steps of this, so that they cost little. */
  private static final long STEP_MILLIS = 100;

  /**
   * A reader with no partitions steps aside after this. Doing so at once would let time run ahead
   * of partitions that are about to be assigned to it.
   */
  private static final long UNASSIGNED_SECONDS = 10;

  /** How far one partition has been emitted. */
  static final class Position {
    private final TopicPartition partition;
    private long nextOffset;
    private long watermarkMillis = Long.MIN_VALUE;

    private boolean leftOut;

    private Position(KafkaPartitionSplit split) {
      partition = split.getTopicPartition();
      nextOffset = split.getStartingOffset();
    }
  }

  private final Map<TopicPartition, OffsetAndMetadata> toCommit;
  private final NavigableMap<Long, List<KafkaPartitionSplit>> checkpointed = new TreeMap<>();
  private final CompletableFuture<Boolean> graceOver =
      new CompletableFuture<Boolean>()
          .completeOnTimeout(true, UNASSIGNED_SECONDS, TimeUnit.SECONDS);
  private boolean idle;

  private ArrivalReader(
      KafkaCluster cluster,
      String groupId,
      SourceReaderContext context,
      Map<TopicPartition, OffsetAndMetadata> toCommit,
      AtomicLong lost) {
    super(
        () -> new PartitionFetcher(cluster, groupId, toCommit, lost::addAndGet),
        ArrivalReader::emit,
        new Configuration(),
        context);
    this.toCommit = toCommit;
  }

  static ArrivalReader create(KafkaCluster cluster, String groupId, SourceReaderContext context) {
    AtomicLong lost = new AtomicLong();
    context.metricGroup().addGroup("latido").gauge("lostRecords", lost::get);
    return new ArrivalReader(cluster, groupId, context, new ConcurrentHashMap<>(), lost);
  }

  private static void emit(
      PartitionFetcher.Fetched fetched, SourceOutput<InputMessage> output, Position position) {
    InputMessage message = fetched.message();
    if (message != null) {
      output.collect(message, message.arrivalMillis());
      if (!message.tellsOfOutage()) {
        position.nextOffset = message.offset() + 1;
      } else if (message.offset() == InputMessage.OUTAGE_BEGINS) {
        position.leftOut = true;
        output.markIdle();
      } else {
        position.leftOut = false;
        output.markActive();
      }
    }
    if (position.leftOut || fetched.readUpToMillis() == Long.MIN_VALUE) {
      return;
    }
    long watermark = Math.floorDiv(fetched.readUpToMillis(), STEP_MILLIS) * STEP_MILLIS - 1;
    if (watermark > position.watermarkMillis) {
      position.watermarkMillis = watermark;
      output.emitWatermark(new Watermark(watermark));
    }
  }

  @Override
  public InputStatus pollNext(ReaderOutput<InputMessage> output) throws Exception {
    if (!idle && getNumberOfCurrentlyAssignedSplits() == 0 && graceOver.isDone()) {
      idle = true;
      output.markIdle();
    }
    return super.pollNext(output);
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return idle || getNumberOfCurrentlyAssignedSplits() > 0
        ? super.isAvailable()
        : CompletableFuture.anyOf(super.isAvailable(), graceOver).thenAccept(any -> {});
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    List<KafkaPartitionSplit> splits = super.snapshotState(checkpointId);
    checkpointed.put(checkpointId, splits);
    return splits;
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (KafkaPartitionSplit split : checkpointed.getOrDefault(checkpointId, List.of())) {
      if (split.getStartingOffset() >= 0) {
        offsets.put(split.getTopicPartition(), new OffsetAndMetadata(split.getStartingOffset()));
      }
    }
    toCommit.putAll(offsets);
    checkpointed.headMap(checkpointId, true).clear();
  }

  @Override
  protected void onSplitFinished(Map<String, Position> finished) {}

  @Override
  protected Position initializedState(KafkaPartitionSplit split) {
    return new Position(split);
  }

  @Override
  protected KafkaPartitionSplit toSplitType(String splitId, Position position) {
    return new KafkaPartitionSplit(position.partition, position.nextOffset);
  }
}
