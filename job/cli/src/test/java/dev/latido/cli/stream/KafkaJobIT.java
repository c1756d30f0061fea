package dev.latido.cli.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latido.cli.Run;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.recording.text.Table;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.Micros;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.RealRecordings;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job at parallelism 2 on a real broker, most of whose partitions stay empty. */
class KafkaJobIT {
  @TempDir static Path folder;
  private static DataFolder data;
  private static EmbeddedBroker broker;
  private static LocalFlink job;
  private static KafkaCluster cluster;
  private static String servers;

  @BeforeAll
  static void start() {
    data = DataFolder.open(folder);
    broker = EmbeddedBroker.start(data.broker(), 0);
    servers = "--bootstrap-servers=" + broker.bootstrapServers();
    LatidoSettings settings =
        LatidoSettings.of(
            Map.of(
                "kafka.bootstrap-servers", broker.bootstrapServers(),
                "flink.parallelism.default", "2",
                "streams.silent-after", "6s",
                "fhir.enabled", "true",
                "fhir.period", "10s"));
    cluster = settings.kafka().cluster();
    job = LocalJob.start(settings, data, warning -> assertThat(warning).isNull());
  }

  @AfterAll
  static void stop() throws Exception {
    job.close();
    broker.close();
    data.close();
  }

  @Test
  void aClockThatSays2099AndABadRecordHarmNobodyAndSilenceIsNoticed() throws Exception {
    Scenario scenario = Scenario.seeded(4).with(Episode.pause(20, 7));
    Instant now = Instant.now().truncatedTo(ChronoUnit.MINUTES).minusSeconds(60);
    Map<String, Instant> starts =
        Map.of("future", Instant.parse("2099-01-01T00:00:00Z"), "present", now, "also", now);
    try (Publisher publisher = new Publisher(cluster)) {
      starts.forEach(
          (id, start) -> {
            SimulatedDevice device = new SimulatedDevice(id, scenario, start);
            for (int second = 1; second <= 40; second++) {
              device.chunksUntil(second).forEach(publisher::send);
              if (second == 10 && id.equals("present")) {
                publisher.send(Topic.ECG, id, "garbage".getBytes(UTF_8));
              }
            }
          });
    }
    try (Topics topics = new Topics(cluster)) {
      for (String id : starts.keySet()) {
        topics.awaitEnd(id, 40);
        topics.awaitAlert(id, "DEVICE_SILENT");
        double[] beats =
            topics.all(BeatRecord.class).stream()
                .filter(beat -> beat.getPatientId().equals(id))
                .mapToDouble(beat -> (Micros.of(beat.getTime()) - Micros.of(starts.get(id))) / 1e6)
                .toArray();
        assertThat(beats).containsExactly(scenario.start().beatTimes(0, 40), within(0.01));
        assertThat(topics.all(AlertRecord.class))
            .extracting("patientId", "type", "state")
            .contains(tuple(id, "ASYSTOLE", "RAISED"), tuple(id, "ASYSTOLE", "CLEARED"));
      }
      assertThat(topics.all(AlertRecord.class))
          .filteredOn(alert -> alert.getType().equals("WRONG_CLOCK"))
          .extracting("patientId")
          .containsExactly("future");
      assertThat(topics.all(RejectedRecord.class))
          .extracting("patientId", "reason", "topic")
          .containsExactly(tuple("present", "UNDECODABLE", "latido.ecg"));
    }
    assertThat(tail("fhir"))
        .anyMatch(json -> json.at("/subject/identifier/value").asText().equals("also"));
  }

  @Test
  void aSimulatedRecordingGivesTheSameResultsReplayedPackedAsAnalysed() throws Exception {
    assertReplayEqualsAnalysis(
        Run.ROOT.resolve("testdata/recordings/pause.hea"), "pause", 60, true);
  }

  @Test
  void aCapnoBaseRecordGivesTheSameResultsReplayedAsAnalysed() throws Exception {
    Optional<Path> record = RealRecordings.find("capnobase/0009.hea");
    assumeTrue(record.isPresent(), RealRecordings.ABSENT);
    assertReplayEqualsAnalysis(record.get(), "0009", 480, false);
  }

  @Test
  void aProfileAppliesWithoutARestart() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("p.yaml"),
            "- {patient_id: bed-01, heart_rate_high_bpm: 60, cohorts: ward 7}");
    Run.ok("patients", "apply", file, servers);
    Run.ok("simulate", "--patients=1", "--duration=150s", "--speed=0", servers);
    try (Topics topics = new Topics(cluster)) {
      topics.awaitAlert("bed-01", "HEART_RATE_HIGH");
      topics.await(AggregateRecord.class, window -> "ward 7".equals(window.getCohort()));
    }
  }

  @Test
  void theDeviceMakersExampleIsAnalysed() throws Exception {
    Matcher code =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Run.ROOT.resolve("docs/publishing.md")));
    assertThat(code.find()).isTrue();
    Path source = Files.writeString(folder.resolve("Publish.java"), code.group(1));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                source.toString(),
                broker.bootstrapServers())
            .directory(Run.ROOT.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEmpty();
    try (Topics topics = new Topics(cluster)) {
      topics.await(
          VitalsRecord.class,
          one ->
              one.getPatientId().equals("patient-1")
                  && Double.valueOf(60).equals(one.getEcgRateBpm()));
    }
  }

  @Test
  void thePythonPublisherAndConsumerWork() throws Exception {
    assumeTrue(
        Files.exists(Path.of("/usr/lib/python3/dist-packages/confluent_kafka")),
        "needs Debian's python3-confluent-kafka and python3-avro");
    List<String> programs =
        Pattern.compile("(?s)```python\n(.*?)```")
            .matcher(Files.readString(Run.ROOT.resolve("docs/publishing.md")))
            .results()
            .map(code -> code.group(1))
            .toList();
    Files.writeString(folder.resolve("vitals.avsc"), Run.ok("schema", "vitals").out());
    List<Process> running = new ArrayList<>();
    try {
      for (String program : programs) {
        running.add(
            new ProcessBuilder(
                    "/usr/bin/timeout",
                    "120",
                    "/usr/bin/python3",
                    "-u",
                    "-c",
                    program,
                    broker.bootstrapServers())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start());
      }

      assertThat(new String(running.get(0).getInputStream().readAllBytes(), UTF_8)).isEmpty();
      assertThat(
              running
                  .get(1)
                  .inputReader()
                  .lines()
                  .filter(line -> line.startsWith("python-1") && line.endsWith(" 60.0"))
                  .findFirst())
          .isPresent();
    } finally {
      running.forEach(Process::destroy);
    }
  }

  @Test
  void topicsAreMadeWithTheirPartitionsRetentionCompactionAndTimestamps() throws Exception {
    String[] settings = {
      "--set=kafka.topic-prefix=t.", "--set=kafka.partitions=3", "--set=kafka.input-retention=2h"
    };
    assertThat(Run.ok("topics", "create", servers, settings[0], settings[1], settings[2]).out())
        .contains("t.ecg created");
    assertThat(Run.ok("topics", "create", servers, settings[0]).out()).doesNotContain("created");
    try (Admin admin = Admin.create(cluster.clientProperties(Map.of()))) {
      assertThat(
              admin
                  .describeTopics(List.of("t.vitals"))
                  .allTopicNames()
                  .get()
                  .get("t.vitals")
                  .partitions())
          .hasSize(3);
      assertThat(setting(admin, "t.ecg", "retention.ms")).isEqualTo("7200000");
      assertThat(setting(admin, "t.ppg", "message.timestamp.type")).isEqualTo("LogAppendTime");
      assertThat(setting(admin, "t.patients", "cleanup.policy")).isEqualTo("compact");
    }
  }

  private static String setting(Admin admin, String topic, String key) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(key).value();
  }

  private static void assertReplayEqualsAnalysis(
      Path record, String id, int seconds, boolean packed) throws Exception {
    Matcher dated =
        Pattern.compile("dated from (\\S+)")
            .matcher(Run.ok("replay", record, "--speed=0", "--packed=" + packed, servers).err());
    assertThat(dated.find()).isTrue();
    long startMicros = Micros.of(Instant.parse(dated.group(1)));
    Path out = folder.resolve(id);
    Run.ok("analyze", record, "--out", out);
    try (Topics topics = new Topics(cluster)) {
      topics.awaitEnd(id, seconds);
    }
    Map<String, List<String>> fields =
        Map.of(
            "beats", List.of("time", "rr_ms"),
            "pulses", List.of("time", "pp_ms"),
            "pairs", List.of("beat_time", "pulse_time", "arrival_ms", "error_percent"));
    for (var topic : fields.entrySet()) {
      List<JsonNode> live =
          tail(topic.getKey()).stream()
              .filter(json -> json.get("patient_id").asText().equals(id))
              .toList();
      int row = 0;
      try (Table table = Table.open(out.resolve(topic.getKey() + ".csv"), "patient_id")) {
        for (; table.next(); row++) {
          for (String field : topic.getValue()) {
            JsonNode value = live.get(row).get(field);
            boolean time = field.endsWith("time");
            Double found =
                time
                    ? (Micros.of(Instant.parse(value.asText())) - startMicros) / 1e6
                    : (value.isNull() ? Double.NaN : value.asDouble());
            assertThat(found)
                .isEqualTo(Double.valueOf(table.numberOrNaN(time ? field + "_s" : field)));
          }
        }
      }
      assertThat(live).hasSize(row).hasSizeGreaterThan(seconds / 2);
    }
  }

  private static List<JsonNode> tail(String topic) throws Exception {
    return Run.ok("tail", topic, "--from-start", "--until-idle=500ms", servers).json();
  }
}
