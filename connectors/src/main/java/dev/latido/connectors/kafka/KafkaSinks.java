package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.schema.TopicSpec;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** The job's two ways of writing to Kafka. Each message goes to the topic that it names. */
public final class KafkaSinks {
  /** The connector mirrors each producer metric for each topic, which costs more than it tells. */
  private static final String MIRROR_METRICS = "register.producer.metrics";

  private KafkaSinks() {}

  /** Commits with each checkpoint. No two sinks on a broker may share a {@code name}. */
  public static KafkaSink<OutputMessage> exactlyOnce(
      KafkaCluster cluster, String name, Duration transactionTimeout) {
    return exactlyOnce(cluster, TopicSpec.builtIn(), name, transactionTimeout);
  }

  /** The same, for a job with these topics. */
  public static KafkaSink<OutputMessage> exactlyOnce(
      KafkaCluster cluster, List<TopicSpec> topics, String name, Duration transactionTimeout) {
    return KafkaSink.<OutputMessage>builder()
        .setKafkaProducerConfig(
            cluster.clientProperties(
                Map.of(
                    "transaction.timeout.ms",
                    Long.toString(transactionTimeout.toMillis()),
                    "linger.ms",
                    "200",
                    "batch.size",
                    "131072",
                    MIRROR_METRICS,
                    "false")))
        .setRecordSerializer(new Router(cluster, topics))
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(name)
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .build();
  }

  /** Sends at once, so a recovery may send a message again. */
  public static KafkaSink<OutputMessage> immediate(KafkaCluster cluster) {
    return KafkaSink.<OutputMessage>builder()
        .setKafkaProducerConfig(
            cluster.clientProperties(Map.of("linger.ms", "0", MIRROR_METRICS, "false")))
        .setRecordSerializer(new Router(cluster, TopicSpec.builtIn()))
        .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
        .build();
  }

  /** Names its topics, so that the sink can find and abort the transactions of a crashed run. */
  private static final class Router
      implements KafkaRecordSerializationSchema<OutputMessage>, KafkaDatasetFacetProvider {
    private static final long serialVersionUID = 1;

    private final KafkaCluster cluster;
    private final Map<String, TopicSpec> outputs = new HashMap<>();
    private transient @Nullable Framing framing;

    Router(KafkaCluster cluster, List<TopicSpec> topics) {
      this.cluster = cluster;
      topics.stream()
          .filter(topic -> !topic.isInput())
          .forEach(topic -> outputs.put(topic.name(), topic));
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        OutputMessage message, KafkaSinkContext context, Long timestamp) {
      if (framing == null) {
        framing = new Framing(cluster);
      }
      TopicSpec topic = requireNonNull(outputs.get(message.topicName()), message.topicName());
      return new ProducerRecord<>(
          cluster.nameOf(topic),
          message.key().getBytes(StandardCharsets.UTF_8),
          framing.toPublished(topic, message.value()));
    }

    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
      List<String> names = outputs.values().stream().map(cluster::nameOf).toList();
      return Optional.of(
          new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(names)));
    }
  }
}
