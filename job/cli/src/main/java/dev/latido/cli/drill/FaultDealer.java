package dev.latido.cli.drill;

import dev.latido.connectors.kafka.Publisher;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Brings a fault about, lets it last, and mends it. */
record FaultDealer(ReplicatedCluster cluster, JavaProcess job, Random random) {
  private static final List<Topic> SIGNALS = List.of(Topic.ECG, Topic.PPG, Topic.ACCELEROMETER);

  /** Returns which patients it hit. {@code last} returns when the fault is to end. */
  IntPredicate deal(Fault fault, Runnable last) throws IOException {
    return switch (fault) {
      case INPUT_OFFLINE -> offline(any(SIGNALS), last);
      case IDLE_INPUT_OFFLINE ->
          offline(any(List.of(Topic.PATIENTS, Topic.DEVICES)), last).and(patient -> false);
      case RESULTS_OFFLINE ->
          offline(any(List.of(Topic.VITALS, Topic.BEATS, Topic.AGGREGATES)), last)
              .and(patient -> false);
      case ALERTS_OFFLINE -> offline(Topic.ALERTS, last);
      case LEADER_LOST -> loseLeader(last);
      case OPEN_TRANSACTION -> holdTransaction(any(SIGNALS), last);
      case PARTITIONS_ADDED -> addPartitions(last);
      case LARGE_JUNK -> sendJunk(last);
      case JOB_KILLED -> offline(Topic.PATIENTS, () -> restartJob(last)).or(patient -> true);
    };
  }

  private Topic any(List<Topic> topics) {
    return topics.get(random.nextInt(topics.size()));
  }

  private IntPredicate offline(Topic topic, Runnable last) throws IOException {
    int partitions = cluster.partitionsOf(topic);
    int partition = PausingFleet.partitionOf(random.nextInt(PausingFleet.PATIENTS), partitions);
    cluster.move(topic, partition, true);
    fail(cluster.spare(), last);
    cluster.move(topic, partition, false);
    cluster.heal();
    return patient -> PausingFleet.partitionOf(patient, partitions) == partition;
  }

  private IntPredicate loseLeader(Runnable last) throws IOException {
    List<Integer> counts =
        List.of(cluster.partitionsOf(Topic.ECG), cluster.partitionsOf(Topic.ALERTS));
    fail(cluster.second(), last);
    return patient ->
        counts.stream()
            .anyMatch(
                count -> ReplicatedCluster.isLedBySecond(PausingFleet.partitionOf(patient, count)));
  }

  private void fail(JavaProcess broker, Runnable last) throws IOException {
    if (random.nextBoolean()) {
      broker.kill();
      last.run();
      broker.start();
    } else {
      broker.freeze(true);
      last.run();
      broker.freeze(false);
    }
    cluster.heal();
  }

  private IntPredicate holdTransaction(Topic topic, Runnable last) {
    int partitions = cluster.partitionsOf(topic);
    int partition = PausingFleet.partitionOf(random.nextInt(PausingFleet.PATIENTS), partitions);
    try (KafkaProducer<byte[], byte[]> other =
        new KafkaProducer<>(
            cluster.kafka().clientProperties(Map.of("transactional.id", "another-producer")),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      other.initTransactions();
      other.beginTransaction();
      Future<RecordMetadata> unused =
          other.send(
              new ProducerRecord<>(cluster.kafka().nameOf(topic), partition, null, new byte[1]));
      other.flush();
      last.run();
      other.abortTransaction();
    }
    return patient -> PausingFleet.partitionOf(patient, partitions) == partition;
  }

  private IntPredicate addPartitions(Runnable last) {
    int before = cluster.partitionsOf(Topic.ECG);
    SIGNALS.forEach(cluster::addPartition);
    last.run();
    return patient -> PausingFleet.partitionOf(patient, before + 1) == before;
  }

  private IntPredicate sendJunk(Runnable last) {
    try (Publisher publisher = new Publisher(cluster.kafka())) {
      publisher.send(any(SIGNALS), "junk", new byte[ReplicatedCluster.MOST_MESSAGE_BYTES - 100]);
      publisher.flush();
    }
    last.run();
    return patient -> false;
  }

  private void restartJob(Runnable last) {
    try {
      job.kill();
      job.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    last.run();
  }
}
