package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Makes the Kafka record of a message, for the topic that it names. */
final class RecordRouter
    implements KafkaRecordSerializationSchema<OutputMessage>, KafkaDatasetFacetProvider {
  private static final long serialVersionUID = 1;

  /** For a rejected record's other fields, and Kafka's own. */
  private static final int MARGIN_BYTES = 8192;

  private final KafkaCluster cluster;
  private final OutputPlan plan;
  private final Map<String, TopicSpec> outputs = new HashMap<>();
  private transient @Nullable Framing framing;

  RecordRouter(KafkaCluster cluster, OutputPlan plan) {
    this.cluster = cluster;
    this.plan = plan;
    plan.topics().forEach(topic -> outputs.put(topic.name(), topic));
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(
      OutputMessage message, KafkaSinkContext context, Long timestamp) {
    return route(message);
  }

  ProducerRecord<byte[], byte[]> route(OutputMessage message) {
    if (framing == null) {
      framing = new Framing(cluster, plan.schemaIds());
    }
    TopicSpec topic = requireNonNull(outputs.get(message.topicName()), message.topicName());
    return new ProducerRecord<>(
        cluster.nameOf(topic),
        message.key().getBytes(StandardCharsets.UTF_8),
        framing.toPublished(topic, fitted(message)));
  }

  /** A rejected record holds what came in, which may only just have fitted its own topic. */
  private byte[] fitted(OutputMessage message) {
    int room = plan.mostBytes() - MARGIN_BYTES;
    if (message.value().length <= room || !message.topicName().equals(Topic.REJECTED.shortName())) {
      return message.value();
    }
    RejectedRecord record = SingleObject.decodeOwn(message.value(), RejectedRecord.class);
    ByteBuffer copy = record.getValue();
    record.setValue(copy.slice(0, Math.max(0, copy.remaining() - (message.value().length - room))));
    return SingleObject.encode(record);
  }

  /**
   * The sink aborts the open transactions of a crashed run. Given topics, it would look for them
   * there, which needs the right to read each and every partition online. Given none, it lists the
   * open transactions, and takes those with its own prefix.
   */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of())));
  }
}
