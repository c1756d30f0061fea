package dev.latido.connectors.kafka;

import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Creates the topics, and asks the broker what the job needs to know before it starts. */
public final class TopicAdmin implements AutoCloseable {
  /** How new topics are made. A replication factor of 0 leaves it to the broker. */
  public record Layout(
      int partitions, int replicationFactor, Duration inputRetention, Duration outputRetention) {}

  private static final String LOG_APPEND_TIME = "LogAppendTime";

  private final KafkaCluster cluster;
  private final Admin admin;

  public TopicAdmin(KafkaCluster cluster) {
    this.cluster = cluster;
    try {
      admin =
          Admin.create(
              cluster.clientProperties(
                  // A request to a broker that hangs must leave the time to ask another.
                  Map.of("default.api.timeout.ms", "15000", "request.timeout.ms", "3000")));
    } catch (KafkaException e) {
      throw BrokerException.of(cluster, "connect to", e);
    }
  }

  /** Creates the topics that are missing, leaves the others as they are, and returns the new. */
  public List<Topic> createMissing(Layout layout) {
    return builtInOf(createMissing(TopicSpec.builtIn(), layout));
  }

  /** The same, for a job with these topics. */
  public List<TopicSpec> createMissing(List<TopicSpec> topics, Layout layout) {
    List<TopicSpec> missing = absent(topics);
    if (missing.isEmpty()) {
      return missing;
    }
    Map<String, KafkaFuture<Void>> results =
        admin.createTopics(missing.stream().map(topic -> define(topic, layout)).toList()).values();
    for (Map.Entry<String, KafkaFuture<Void>> result : new TreeMap<>(results).entrySet()) {
      try {
        await(result.getValue(), "find or create the topic " + result.getKey() + " on");
      } catch (BrokerException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    awaitBriefly(() -> absent(missing).isEmpty());
    return missing;
  }

  public List<Topic> missing(List<Topic> topics) {
    return builtInOf(absent(topics.stream().map(Topic::spec).toList()));
  }

  private static List<Topic> builtInOf(List<TopicSpec> topics) {
    return topics.stream().flatMap(topic -> Topic.named(topic.name()).stream()).toList();
  }

  public List<TopicSpec> absent(List<TopicSpec> topics) {
    Set<String> names = await(admin.listTopics().names(), "reach");
    return topics.stream().filter(topic -> !names.contains(cluster.nameOf(topic))).toList();
  }

  /** Fails with advice unless these topics exist. */
  public void require(List<Topic> topics) {
    requireAll(topics.stream().map(Topic::spec).toList());
  }

  void requireAll(List<TopicSpec> topics) {
    List<TopicSpec> missing = absent(topics);
    if (!missing.isEmpty()) {
      throw new BrokerException(
          "%s has no topic %s; start the job, or run: latido topics create"
              .formatted(cluster, cluster.nameOf(missing.get(0))));
    }
  }

  /** Makes the input topics keep their producers' timestamps, to lay down a backlog, or not. */
  public void acceptDatedInput(boolean dated) {
    ConfigEntry type =
        new ConfigEntry(
            TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, dated ? "CreateTime" : LOG_APPEND_TIME);
    for (Topic topic : Topic.inputs()) {
      ConfigResource resource =
          new ConfigResource(ConfigResource.Type.TOPIC, cluster.nameOf(topic));
      List<AlterConfigOp> change = List.of(new AlterConfigOp(type, AlterConfigOp.OpType.SET));
      await(admin.incrementalAlterConfigs(Map.of(resource, change)).all(), "change a topic on");
      awaitBriefly(
          () ->
              setting(resource.type(), resource.name(), type.name())
                  .equals(Optional.of(type.value())));
    }
  }

  /** A change takes a moment to reach the broker that answers the next question. */
  private static void awaitBriefly(BooleanSupplier done) {
    for (int tries = 0; tries < 100 && !done.getAsBoolean(); tries++) {
      LockSupport.parkNanos(100_000_000);
    }
  }

  /** Warns of each input topic whose timestamps come from its producers. */
  public void warnOfTimestamps(Consumer<String> warnings) {
    for (Topic topic : Topic.inputs()) {
      String name = cluster.nameOf(topic);
      setting(ConfigResource.Type.TOPIC, name, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG)
          .filter(type -> !type.equals(LOG_APPEND_TIME))
          .ifPresent(
              type ->
                  warnings.accept(
                      "set message.timestamp.type=LogAppendTime on "
                          + name
                          + ", or catching up may give other results than the live run"));
    }
  }

  /** The longest transaction timeout that the broker grants, if it tells. */
  public Optional<Duration> longestTransaction() {
    String broker = await(admin.describeCluster().nodes(), "reach").iterator().next().idString();
    return setting(ConfigResource.Type.BROKER, broker, "transaction.max.timeout.ms")
        .map(millis -> Duration.ofMillis(Long.parseLong(millis)));
  }

  /** Tries whether the broker grants a transaction timeout, under an id that nothing else uses. */
  public boolean grantsTransactionOf(String transactionalId, Duration timeout) {
    Properties properties = cluster.clientProperties(Map.of("max.block.ms", "10000"));
    properties.put("transactional.id", transactionalId);
    properties.put("transaction.timeout.ms", Long.toString(timeout.toMillis()));
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      return true;
    } catch (KafkaException e) {
      return false;
    }
  }

  public String clusterId() {
    return await(admin.describeCluster().clusterId(), "reach");
  }

  Optional<String> setting(ConfigResource.Type type, String name, String key) {
    ConfigResource resource = new ConfigResource(type, name);
    try {
      Config config =
          await(admin.describeConfigs(List.of(resource)).all(), "read settings of").get(resource);
      return Optional.ofNullable(config).map(all -> all.get(key)).map(ConfigEntry::value);
    } catch (BrokerException e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private NewTopic define(TopicSpec topic, Layout layout) {
    Map<String, String> configs = new HashMap<>();
    if (topic.isInput()) {
      configs.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, LOG_APPEND_TIME);
    }
    if (topic.equals(Topic.PATIENTS.spec())) {
      configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    } else {
      Duration retention = topic.isInput() ? layout.inputRetention : layout.outputRetention;
      configs.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis()));
      // Kafka deletes whole segments, and by default starts a new one only once a week.
      configs.put(
          TopicConfig.SEGMENT_MS_CONFIG,
          Long.toString(Math.max(10_000, retention.toMillis() / 10)));
    }
    Optional<Short> replicas = Optional.of((short) layout.replicationFactor).filter(n -> n > 0);
    return new NewTopic(cluster.nameOf(topic), Optional.of(layout.partitions), replicas)
        .configs(configs);
  }

  Admin client() {
    return admin;
  }

  <T> T await(KafkaFuture<T> future, String doing) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw BrokerException.of(cluster, doing, e.getCause() == null ? e : e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw BrokerException.of(cluster, doing, e);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
