package dev.latido.cli.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Latido;
import dev.latido.cli.Run;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.message.RecordJson;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.archive.ArchiveTable;
import dev.latido.pipeline.archive.DatePartition;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.SingleObject;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The command, as a process that is killed, between a real broker and DuckDB. */
@Timeout(value = 150, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("FutureReturnValueIgnored") // A failed send fails its transaction.
class ArchiveIT {
  private final Random random = new Random(1);
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  /** The committed records of each table, as JSON. */
  private final Map<String, List<String>> committed = new TreeMap<>();

  @TempDir Path folder;
  private Process process;

  @AfterEach
  void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  @Test
  void killedTwiceItsTablesEqualTheCommittedTopicsRowForRow() throws Exception {
    Path place = folder.resolve("archive");
    TestArchive archive = new TestArchive(place, "UTC");
    archive.add(
        "vitals", TestArchive.vitals("expired", now.minus(Duration.ofDays(402)), 60, 97, 12));
    archive.flush();
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      LatidoSettings settings =
          LatidoSettings.of(
              Map.of(
                  "kafka.bootstrap-servers", broker.bootstrapServers(), "archive.beats", "true"));
      KafkaCluster cluster = settings.kafka().cluster();
      String[] command = {
        "archive",
        "--to",
        place.toString(),
        "--bootstrap-servers",
        broker.bootstrapServers(),
        "--set=archive.beats=true",
        "--set=kafka.partitions=1",
        "--set=archive.flink.execution.checkpointing.interval=1s"
      };
      start(command);
      assertThat(Run.of((Object[]) command).err()).contains("another process keeps the archive");
      try (var producer =
          new KafkaProducer<>(
              cluster.clientProperties(Map.of("transactional.id", "test")),
              new StringSerializer(),
              new ByteArraySerializer())) {
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(
            new ProducerRecord<>(
                "latido.patients",
                "p1",
                "{\"patient_id\": \"p1\", \"cohorts\": [\"copd\"]}"
                    .getBytes(StandardCharsets.UTF_8)));
        producer.send(new ProducerRecord<>("latido.vitals", "junk", new byte[] {1, 2, 3}));
        producer.commitTransaction();
        for (int life = 0; life < 2; life++) {
          // It dies with rows of each kind: published, in unfinished files, and unread.
          int before = committed.getOrDefault("vitals", List.of()).size();
          while (visibleVitals(place) <= before + 100) {
            publish(producer, settings);
          }
          publish(producer, settings);
          kill();
          publish(producer, settings);
          start(command);
        }
        while (!holdsAMergedFile(place)) {
          publish(producer, settings);
          Thread.sleep(300);
        }
      }
      while (visibleVitals(place) < committed.get("vitals").size()) {
        Thread.sleep(200);
      }
      process.destroy();
      assertThat(process.waitFor()).isZero();
    }
    for (var table : committed.entrySet()) {
      List<String> stored = new ArrayList<>();
      archive
          .ask("SELECT * EXCLUDE (date) FROM stored." + table.getKey())
          .forEach(row -> stored.add(row.toString()));
      assertThat(stored.stream().sorted().toList())
          .as(table.getKey())
          .isEqualTo(table.getValue().stream().sorted().toList());
    }
    assertThat(committed)
        .containsKeys("vitals", "beats", "alerts", "aggregates", "late_potentials");
    assertThat(
            archive
                .ask("SELECT patient_id || cohorts[1] AS row FROM memberships")
                .findValuesAsText("row"))
        .containsExactly("p1copd");
    assertThat(ArchiveFolder.at(place).partitions("vitals"))
        .extracting(DatePartition::date)
        .allMatch(
            date ->
                Math.abs(date.toEpochDay() - LocalDate.ofInstant(now, ZoneOffset.UTC).toEpochDay())
                    <= 2);
  }

  private void start(String... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            Latido.class.getName());
    builder.command().addAll(List.of(arguments));
    process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    assertThat(process.inputReader(StandardCharsets.UTF_8).readLine()).startsWith("ready");
  }

  /**
   * Counts as another program would, which sees only the visible files. None may be there twice.
   */
  private long visibleVitals(Path place) {
    Run run =
        Run.of(
            "query",
            "--archive",
            place,
            "SELECT count(*), count(DISTINCT v) FROM read_parquet('%s/vitals/*/*.parquet') v WHERE patient_id <> 'expired'"
                .formatted(place));
    if (run.code() != 0) {
      assertThat(run.err()).containsAnyOf("No files found", "Cannot open file");
      return 0;
    }
    String[] counts = run.out().lines().toList().get(1).split(",");
    assertThat(counts[0]).isEqualTo(counts[1]);
    return Long.parseLong(counts[0]);
  }

  private static boolean holdsAMergedFile(Path place) throws IOException {
    for (DatePartition partition : ArchiveFolder.at(place).partitions("vitals")) {
      if (partition.currentFiles().stream()
          .anyMatch(file -> file.getName().matches("part-[-0-9a-f]{36}\\.parquet"))) {
        return true;
      }
    }
    return false;
  }

  /** One transaction that is aborted, and one that is committed. */
  private void publish(KafkaProducer<String, byte[]> producer, LatidoSettings settings) {
    for (boolean commits : new boolean[] {false, true}) {
      producer.beginTransaction();
      for (TopicSpec topic : ArchiveTable.keptTopics(settings)) {
        for (int i = 0; i < 10; i++) {
          GenericRecord record = (GenericRecord) any(topic.schema());
          producer.send(
              new ProducerRecord<>(
                  settings.kafka().cluster().nameOf(topic), "p", SingleObject.encodeAny(record)));
          if (commits) {
            committed
                .computeIfAbsent(ArchiveTable.of(topic).name(), name -> new ArrayList<>())
                .add(RecordJson.of(record).toString());
          }
        }
      }
      producer.flush();
      if (commits) {
        producer.commitTransaction();
      } else {
        producer.abortTransaction();
      }
    }
  }

  private Object any(Schema type) {
    if (type.getLogicalType() != null) {
      return switch (random.nextInt(10)) {
        case 0 -> Instant.parse("2099-01-01T00:00:00Z").plus(Duration.ofDays(random.nextInt(300)));
        case 1 -> Instant.EPOCH.plus(Duration.ofDays(random.nextInt(300)));
        case 2 -> now.minus(Duration.ofDays(1));
        default -> now.plusNanos(1000 + 10_000L * random.nextInt(100_000));
      };
    }
    return switch (type.getType()) {
      case RECORD -> {
        GenericRecord record = new GenericData.Record(type);
        type.getFields().forEach(field -> record.put(field.pos(), any(field.schema())));
        yield record;
      }
      case UNION -> any(type.getTypes().get(random.nextInt(2)));
      case ARRAY ->
          Stream.generate(() -> any(type.getElementType())).limit(random.nextInt(3)).toList();
      case STRING -> "pé" + random.nextInt(20);
      case INT -> random.nextInt();
      case LONG -> random.nextLong();
      case FLOAT -> 1 + random.nextFloat();
      case DOUBLE -> 1 + random.nextDouble();
      case BOOLEAN -> random.nextBoolean();
      default -> null;
    };
  }
}
