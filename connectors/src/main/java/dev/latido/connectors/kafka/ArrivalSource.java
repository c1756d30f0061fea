package dev.latido.connectors.kafka;

import dev.latido.connectors.message.InputMessage;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Reads the input topics, with arrival time as event time. Partitions are found, assigned and
 * checkpointed by Flink's Kafka connector. Only the reader is ours, because Flink's idleness cannot
 * move time on when every partition is quiet, nor tell a quiet partition from an unreachable one.
 */
public final class ArrivalSource
    implements Source<InputMessage, KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long serialVersionUID = 1;

  private final KafkaCluster cluster;
  private final String groupId;
  private final KafkaSource<String> connector;

  /** Offsets are committed to {@code groupId} only so that lag can be watched. */
  public ArrivalSource(KafkaCluster cluster, String groupId) {
    this.cluster = cluster;
    this.groupId = groupId;
    this.connector =
        KafkaSource.<String>builder()
            .setProperties(
                cluster.clientProperties(Map.of("partition.discovery.interval.ms", "1000")))
            .setTopics(Topic.inputs().stream().map(cluster::nameOf).toList())
            .setGroupId(groupId)
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setDeserializer(KafkaRecordDeserializationSchema.valueOnly(StringDeserializer.class))
            .build();
  }

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<InputMessage, KafkaPartitionSplit> createReader(SourceReaderContext context) {
    return ArrivalReader.create(cluster, groupId, context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return connector.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState checkpoint)
      throws IOException {
    return connector.restoreEnumerator(context, checkpoint);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return connector.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return connector.getEnumeratorCheckpointSerializer();
  }
}
