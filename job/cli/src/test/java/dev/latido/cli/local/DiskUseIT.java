package dev.latido.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Stop;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.schema.Topic;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Nothing that a local run writes grows without bound. */
class DiskUseIT {
  @TempDir Path folder;

  private static KafkaCluster createTopics(EmbeddedBroker broker, Duration retention) {
    KafkaCluster cluster = KafkaCluster.at(broker.bootstrapServers());
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.createMissing(new TopicAdmin.Layout(1, 0, retention, retention));
      admin.acceptDatedInput(true);
    }
    return cluster;
  }

  private static long firstOffset(KafkaCluster cluster, Topic topic) throws Exception {
    TopicPartition partition = new TopicPartition(cluster.nameOf(topic), 0);
    try (Admin admin = Admin.create(cluster.clientProperties(Map.of()))) {
      return admin
          .listOffsets(Map.of(partition, OffsetSpec.earliest()))
          .partitionResult(partition)
          .get()
          .offset();
    }
  }

  @Test
  void recordsPastTheirRetentionGoWhileNewOnesKeepComing() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0)) {
      KafkaCluster cluster = createTopics(broker, Duration.ofMinutes(2));
      try (Publisher publisher = new Publisher(cluster)) {
        long now = System.currentTimeMillis();
        for (int secondsAgo = 600; secondsAgo >= 0; secondsAgo -= 10) {
          publisher.send(Topic.ECG, "p", new byte[1], now - 1000L * secondsAgo);
          publisher.flush();
        }
      }

      for (int waits = 0; firstOffset(cluster, Topic.ECG) == 0; waits++) {
        assertThat(waits).isLessThan(100);
        Stop.await(Duration.ofMillis(500));
      }
      assertThat(firstOffset(cluster, Topic.ECG)).isBetween(46L, 56L);
    }
  }

  @Test
  void beyondItsCapTheBrokerDeletesItsOldestRecordsButNoProfile() throws Exception {
    long cap = 12 << 20;
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0, DiskCap.brokerSettings(cap));
        DiskCap disk = new DiskCap(folder, broker.bootstrapServers(), cap)) {
      KafkaCluster cluster = createTopics(broker, Duration.ofDays(1));
      try (Publisher publisher = new Publisher(cluster)) {
        for (Topic topic : List.of(Topic.PATIENTS, Topic.ECG, Topic.PPG)) {
          IntStream.range(0, 10).forEach(i -> publisher.send(topic, "p" + i, new byte[500_000]));
          publisher.flush();
        }
      }

      disk.trim();

      assertThat(
              List.of(
                  firstOffset(cluster, Topic.PATIENTS),
                  firstOffset(cluster, Topic.ECG),
                  firstOffset(cluster, Topic.PPG)))
          .containsExactly(0L, 8L, 0L);
    }
  }

  @Test
  void theLogRotatesAndKeepsFourFiles() throws Exception {
    try {
      Logs.sendTo(folder.resolve("latido.log"));
      String line = "x".repeat(100_000);
      IntStream.range(0, 1100).forEach(i -> LoggerFactory.getLogger(DiskUseIT.class).info(line));
    } finally {
      Configurator.reconfigure();
    }

    assertThat(folder.toFile().listFiles()).hasSize(4).allMatch(file -> file.length() < 22_000_000);
  }

  @Test
  void aKilledRunsTemporaryFolderGoesAndOneInUseOrKeptStays() throws Exception {
    Path killed = Files.createDirectories(folder.resolve("latido-temporary-1"));
    Files.createFile(killed.resolve("in-use"));
    TemporaryFolder kept = TemporaryFolder.createIn(folder);
    kept.keep();

    try (TemporaryFolder inUse = TemporaryFolder.createIn(folder);
        TemporaryFolder next = TemporaryFolder.createIn(folder)) {
      assertThat(folder.toFile().listFiles())
          .extracting(File::toPath)
          .containsExactlyInAnyOrder(kept.path(), inUse.path(), next.path());
    }
  }
}
