package dev.latido.connectors.kafka;

import dev.latido.connectors.message.OutputMessage;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;

/** The job's two ways of writing to Kafka. Each message goes to the topic that it names. */
public final class KafkaSinks {
  /** The connector mirrors each producer metric for each topic, which costs more than it tells. */
  private static final String MIRROR_METRICS = "register.producer.metrics";

  private KafkaSinks() {}

  /** Commits with each checkpoint. No two sinks on a broker may share a {@code name}. */
  public static KafkaSink<OutputMessage> exactlyOnce(
      KafkaCluster cluster, String name, Duration transactionTimeout) {
    return exactlyOnce(cluster, OutputPlan.unchecked(), name, transactionTimeout);
  }

  /** The same, by what was learned at the start. */
  public static KafkaSink<OutputMessage> exactlyOnce(
      KafkaCluster cluster, OutputPlan plan, String name, Duration transactionTimeout) {
    return KafkaSink.<OutputMessage>builder()
        .setKafkaProducerConfig(
            cluster.clientProperties(
                Map.of(
                    "transaction.timeout.ms",
                    Long.toString(transactionTimeout.toMillis()),
                    // The sink lists transactions on every broker as it starts, and waits this long
                    // for a dead one.
                    "default.api.timeout.ms",
                    "15000",
                    "request.timeout.ms",
                    "15000",
                    "linger.ms",
                    "200",
                    "compression.type",
                    "zstd",
                    "compression.zstd.level",
                    "1",
                    "batch.size",
                    Integer.toString(Math.min(131_072, plan.mostBytes() / 2)),
                    "delivery.timeout.ms",
                    Long.toString(Math.max(transactionTimeout.toMillis(), 120_000)),
                    MIRROR_METRICS,
                    "false")))
        .setRecordSerializer(new RecordRouter(cluster, plan))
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
        .setRecordSerializer(new RecordRouter(cluster, OutputPlan.unchecked()))
        .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
        .build();
  }
}
