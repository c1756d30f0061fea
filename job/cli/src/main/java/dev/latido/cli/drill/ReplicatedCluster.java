package dev.latido.cli.drill;

import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;

/**
 * Four brokers on loopback. The first is also the controller. It and the fourth hold the even
 * partitions, and never fail. The second leads the odd ones, with the first as their other replica.
 * The third holds only what is moved there.
 */
final class ReplicatedCluster implements AutoCloseable {
  static final int MOST_MESSAGE_BYTES = 512 * 1024;

  private static final int PARTITIONS = 4;
  private static final int SPARE = 3;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(3);

  private final EmbeddedBroker first;
  private final JavaProcess second;
  private final JavaProcess spare;
  private final JavaProcess fourth;
  private final KafkaCluster kafka;
  private final Admin admin;

  ReplicatedCluster(Path folder) throws IOException {
    String controller = "127.0.0.1:" + EmbeddedBroker.freePort(0);
    Map<String, String> shared =
        new HashMap<>(
            Map.of(
                EmbeddedBroker.CLUSTER_ID,
                Uuid.randomUuid().toString(),
                "controller.quorum.voters",
                "1@" + controller,
                "offsets.topic.replication.factor",
                "2",
                "transaction.state.log.replication.factor",
                "2",
                "transaction.state.log.num.partitions",
                "4",
                "broker.session.timeout.ms",
                "9000",
                "message.max.bytes",
                Integer.toString(MOST_MESSAGE_BYTES)));
    second = node(2, folder, shared);
    spare = node(SPARE, folder, shared);
    fourth = node(4, folder, shared);
    int port = EmbeddedBroker.freePort(0);
    shared.put("listeners", "CLIENT://127.0.0.1:" + port + ",CONTROLLER://" + controller);
    first = EmbeddedBroker.start(folder.resolve("broker-1"), port, shared);
    kafka = KafkaCluster.at(first.bootstrapServers());
    admin = Admin.create(kafka.clientProperties(Map.of()));
  }

  private static JavaProcess node(int id, Path folder, Map<String, String> shared) {
    int port = EmbeddedBroker.freePort(0);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                BrokerNode.class.getName(),
                folder.resolve("broker-" + id).toString(),
                Integer.toString(port),
                "node.id=" + id,
                "process.roles=broker",
                "listeners=CLIENT://127.0.0.1:" + port));
    shared.forEach((key, value) -> arguments.add(key + "=" + value));
    return new JavaProcess(
        folder.resolve("broker-" + id + ".err"), System.getProperty("java.class.path"), arguments);
  }

  void createTopics() throws IOException {
    second.start();
    fourth.start();
    Map<Integer, List<Integer>> replicas = new HashMap<>();
    IntStream.range(0, PARTITIONS).forEach(partition -> replicas.put(partition, homeOf(partition)));
    await(
        admin
            .createTopics(
                TopicSpec.builtIn().stream()
                    .map(
                        topic ->
                            new NewTopic(kafka.nameOf(topic), replicas)
                                .configs(
                                    topic.isInput()
                                        ? Map.of("message.timestamp.type", "LogAppendTime")
                                        : Map.of()))
                    .toList())
            .all());
  }

  private static List<Integer> homeOf(int partition) {
    return isLedBySecond(partition) ? List.of(2, 1) : List.of(1, 4);
  }

  static boolean isLedBySecond(int partition) {
    return partition % 2 == 1;
  }

  KafkaCluster kafka() {
    return kafka;
  }

  JavaProcess second() {
    return second;
  }

  /** Start it only once Kafka's own topics exist, so that it holds none of them. */
  JavaProcess spare() {
    return spare;
  }

  int partitionsOf(Topic topic) {
    return await(admin.describeTopics(List.of(kafka.nameOf(topic))).allTopicNames())
        .values()
        .iterator()
        .next()
        .partitions()
        .size();
  }

  void addPartition(Topic topic) {
    int count = partitionsOf(topic);
    await(
        admin
            .createPartitions(
                Map.of(
                    kafka.nameOf(topic),
                    NewPartitions.increaseTo(count + 1, List.of(homeOf(count)))))
            .all());
  }

  /** Moves a partition to the third broker alone, or back. */
  void move(Topic topic, int partition, boolean toSpare) {
    await(
        admin
            .alterPartitionReassignments(
                Map.of(
                    new TopicPartition(kafka.nameOf(topic), partition),
                    Optional.of(
                        new NewPartitionReassignment(
                            toSpare ? List.of(SPARE) : homeOf(partition)))))
            .all());
    waitUntil(
        "the partition has moved",
        () -> await(admin.listPartitionReassignments().reassignments()).isEmpty());
  }

  /** Waits until every replica has caught up, and each partition has its usual leader. */
  void heal() {
    waitUntil(
        "every replica has caught up",
        () ->
            partitions()
                .allMatch(
                    one -> one.isr().size() >= one.replicas().size() && one.leader() != null));
    waitUntil(
        "each partition has its usual leader",
        () -> {
          await(admin.electLeaders(ElectionType.PREFERRED, null).partitions());
          return partitions().allMatch(one -> one.replicas().get(0).equals(one.leader()));
        });
  }

  private Stream<TopicPartitionInfo> partitions() {
    Set<String> names = await(admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
    return await(admin.describeTopics(names).allTopicNames()).values().stream()
        .flatMap(topic -> topic.partitions().stream());
  }

  private static void waitUntil(String what, BooleanSupplier holds) {
    Instant latest = Instant.now().plus(LONGEST_WAIT);
    while (!holds.getAsBoolean()) {
      if (Stop.await(Duration.ofMillis(200))) {
        throw new CommandException("the drill was stopped");
      }
      if (Instant.now().isAfter(latest)) {
        throw new CommandException(
            "the drill gave up waiting until " + what + "; a broker may have died");
      }
    }
  }

  private static <T> T await(KafkaFuture<T> answer) {
    return answer.toCompletionStage().toCompletableFuture().join();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    spare.close();
    second.close();
    fourth.close();
    first.close();
  }
}
