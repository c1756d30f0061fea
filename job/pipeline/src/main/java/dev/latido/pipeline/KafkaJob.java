package dev.latido.pipeline;

import dev.latido.connectors.kafka.AlertSink;
import dev.latido.connectors.kafka.ArrivalSource;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.KafkaSinks;
import dev.latido.connectors.kafka.OutputPlan;
import dev.latido.connectors.kafka.StartCheck;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.connectors.message.InputMessage;
import dev.latido.pipeline.input.InputSerializer;
import dev.latido.pipeline.settings.KafkaSettings;
import dev.latido.pipeline.settings.LatidoSettings;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Puts the graph between Kafka's topics. */
public final class KafkaJob {
  public static final String NAME = "Latido";

  /** Catching up advances by {@code kafka.read-ahead} in about two of these. */
  private static final Duration ALIGNMENT_INTERVAL = Duration.ofMillis(100);

  /** Kafka's default, for a broker that will not tell its own. */
  private static final Duration USUAL_LONGEST_TRANSACTION = Duration.ofMinutes(15);

  private KafkaJob() {}

  /**
   * Creates the missing topics, checks what it can, warns of a broker that weakens a promise, and
   * builds.
   */
  public static void build(
      StreamExecutionEnvironment env, LatidoSettings settings, Consumer<String> warnings) {
    KafkaSettings kafka = settings.kafka();
    KafkaCluster cluster = kafka.cluster();
    Duration transactionTimeout;
    OutputPlan plan;
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.createMissing(settings.topics(), kafka.topicLayout());
      plan = new StartCheck(cluster, admin).run(settings.topics(), groupId(kafka));
      admin.warnOfTimestamps(warnings);
      transactionTimeout = transactionTimeout(kafka, admin, warnings);
    }
    FlinkOptions.apply(env, settings);
    LatidoGraph.build(
        input(env, kafka, groupId(kafka)),
        settings,
        true,
        new LatidoGraph.Sinks(
            branch ->
                KafkaSinks.exactlyOnce(
                    cluster, plan, groupId(kafka) + "-" + branch, transactionTimeout),
            new AlertSink(cluster, plan)));
  }

  /** The input topics, with no partition read far ahead of another. */
  public static DataStream<InputMessage> input(
      StreamExecutionEnvironment env, KafkaSettings kafka, String groupId) {
    WatermarkStrategy<InputMessage> fromTheSource =
        WatermarkStrategy.<InputMessage>noWatermarks()
            .withWatermarkAlignment("arrival", kafka.readAhead(), ALIGNMENT_INTERVAL);
    return env.fromSource(
            new ArrivalSource(kafka.cluster(), groupId),
            fromTheSource,
            "input",
            new InputSerializer().type())
        .uid("input");
  }

  /** The consumer group that shows the job's lag, and the start of its transactional ids. */
  public static String groupId(KafkaSettings kafka) {
    return kafka.cluster().outputPrefix() + "job";
  }

  private static Duration transactionTimeout(
      KafkaSettings kafka, TopicAdmin admin, Consumer<String> warnings) {
    Optional<Duration> told = admin.longestTransaction();
    Duration longest =
        told.orElseGet(
            () ->
                admin.grantsTransactionOf(groupId(kafka) + "-check", kafka.transactionTimeout())
                    ? kafka.transactionTimeout()
                    : USUAL_LONGEST_TRANSACTION);
    if (longest.compareTo(kafka.transactionTimeout()) >= 0) {
      return kafka.transactionTimeout();
    }
    warnings.accept(
        "an outage of over "
            + longest.toMinutes()
            + " minutes may lose one checkpoint's results; raise the broker's"
            + " transaction.max.timeout.ms");
    return longest;
  }
}
