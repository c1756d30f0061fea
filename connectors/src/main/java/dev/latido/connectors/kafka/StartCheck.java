package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import dev.latido.schema.TopicSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apiguardian.api.API;

/** Finds, before the job starts, what would otherwise fail it at its first alert or result. */
@API(status = API.Status.INTERNAL)
public final class StartCheck {
  /** An alert with its waveforms, or a late-potential study, has under a quarter of this. */
  private static final int LEAST_BYTES = 65_536;

  private static final Duration REGISTRY_PATIENCE = Duration.ofSeconds(20);

  private final KafkaCluster cluster;
  private final TopicAdmin admin;

  public StartCheck(KafkaCluster cluster, TopicAdmin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  /**
   * Throws a BrokerException with one line, or returns what the sinks need to know.
   *
   * @param jobId the consumer group, and the start of the transactional ids
   */
  public OutputPlan run(List<TopicSpec> topics, String jobId) {
    checkTopicRights(topics);
    checkRight("Read on the group " + jobId, admin.client().listConsumerGroupOffsets(jobId).all());
    checkRight(
        "Write on the transactional ids that start with " + jobId + "-",
        admin.client().fenceProducers(List.of(jobId + "-check")).all());
    awaitEveryBroker();
    List<TopicSpec> outputs = topics.stream().filter(topic -> !topic.isInput()).toList();
    return new OutputPlan(outputs, schemaIds(outputs), mostBytes(outputs));
  }

  private void checkTopicRights(List<TopicSpec> topics) {
    Map<String, TopicDescription> described =
        admin.await(
            admin
                .client()
                .describeTopics(
                    topics.stream().map(cluster::nameOf).toList(),
                    new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .allTopicNames(),
            "describe the topics on");
    List<String> lacking = new ArrayList<>();
    for (TopicSpec topic : topics) {
      Set<AclOperation> allowed =
          requireNonNull(described.get(cluster.nameOf(topic))).authorizedOperations();
      // A broker that does not tell is given the benefit of the doubt.
      if (allowed != null
          && !allowed.isEmpty()
          && !allowed.contains(topic.isInput() ? AclOperation.READ : AclOperation.WRITE)) {
        lacking.add((topic.isInput() ? "Read on " : "Write on ") + cluster.nameOf(topic));
      }
    }
    if (!lacking.isEmpty()) {
      throw lacks(String.join(", ", lacking));
    }
  }

  /** A coordinator that is away must not keep the job from starting, so only a refusal counts. */
  private void checkRight(String right, KafkaFuture<?> attempt) {
    try {
      attempt.get(3, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        throw lacks(right);
      }
    } catch (java.util.concurrent.TimeoutException e) {
      // See above.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * The sinks fail if a broker that is listed does not answer. One that has just died is struck off
   * within Kafka's session timeout, which is 9 s by default.
   */
  private void awaitEveryBroker() {
    for (int tries = 0; tries < 15; tries++) {
      ListTransactionsOptions briefly =
          new ListTransactionsOptions()
              .filterStates(List.of(TransactionState.ONGOING))
              .timeoutMs(1000);
      if (admin
          .client()
          .listTransactions(briefly)
          .all()
          .toCompletionStage()
          .handle((listed, error) -> error == null)
          .toCompletableFuture()
          .join()) {
        return;
      }
    }
  }

  private BrokerException lacks(String rights) {
    return new BrokerException("on " + cluster + " the job lacks " + rights);
  }

  private Map<String, Integer> schemaIds(List<TopicSpec> outputs) {
    Map<String, Integer> ids = new HashMap<>();
    if (!cluster.registryUrl().isEmpty()) {
      SchemaRegistry registry = new SchemaRegistry(cluster, REGISTRY_PATIENCE);
      for (TopicSpec topic : outputs) {
        Schema schema = topic.schema();
        if (schema != null) {
          ids.put(topic.name(), registry.idOf(cluster.nameOf(topic), schema));
        }
      }
    }
    return ids;
  }

  /** A limit that the broker does not tell is taken to be the least that will do. */
  private int mostBytes(List<TopicSpec> outputs) {
    int most = OutputPlan.USUAL_BYTES;
    String own = cluster.properties().getOrDefault("max.request.size", "");
    if (own.matches("\\d{1,9}")) {
      most = requireRoom("kafka.properties.max.request.size", Integer.parseInt(own));
    }
    for (TopicSpec topic : outputs) {
      String name = cluster.nameOf(topic);
      int limit =
          admin
              .setting(ConfigResource.Type.TOPIC, name, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
              .map(Integer::parseInt)
              .orElse(LEAST_BYTES);
      most = Math.min(most, requireRoom("max.message.bytes of " + name, limit));
    }
    return most;
  }

  private static int requireRoom(String what, int bytes) {
    if (bytes < LEAST_BYTES) {
      throw new BrokerException(what + " is " + bytes + ", but the job needs " + LEAST_BYTES);
    }
    return bytes;
  }
}
