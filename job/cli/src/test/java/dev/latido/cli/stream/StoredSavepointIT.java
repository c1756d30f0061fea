package dev.latido.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.latido.cli.Run;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.HrvRecord;
import dev.latido.schema.LatePotentialRecord;
import dev.latido.schema.Micros;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.PulseRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each released layout has a savepoint under testdata/savepoints, of the real job in the middle of
 * three patients' streams. This release must carry each of them on.
 */
class StoredSavepointIT {
  private static final Path STORED = Run.ROOT.resolve("testdata/savepoints");
  private static final int SAVED_AT = 100;
  private static final int END = 320;
  private static final Map<String, Scenario> WARD =
      Map.of(
          "runner", Scenario.seeded(1).heartRate(110).with(Episode.running(20, 200, 160)),
          "pause", Scenario.seeded(2).with(Episode.pause(92, 14)),
          "frank",
              Scenario.seeded(3).ecg(1000, "X", "Y", "Z").with(Episode.latePotentials(0, END, 0)));

  @TempDir Path folder;

  static List<Path> savepoints() throws Exception {
    try (Stream<Path> versions = Files.list(STORED)) {
      return versions.filter(Files::isDirectory).sorted().toList();
    }
  }

  @Test
  void everyLayoutIsStored() {
    for (int version = 1; version <= StateIo.VERSION; version++) {
      assertThat(STORED.resolve("v" + version).resolve("_metadata")).exists();
    }
  }

  @ParameterizedTest
  @MethodSource("savepoints")
  void isCarriedOnWithoutABreakAtAnotherParallelism(Path savepoint) throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      Instant zero = Instant.parse(Files.readString(savepoint.resolve("start.txt")).strip());
      LatidoSettings settings = prepare(broker, zero, END, "5s");
      Map<String, String> flink =
          Map.of(
              "execution.state-recovery.path", "file://" + savepoint, "parallelism.default", "2");
      try (LocalFlink job = start(flink, settings);
          Topics topics = new Topics(settings.kafka().cluster())) {
        job.awaitRunning();
        for (String id : WARD.keySet()) {
          topics.awaitEnd(id, END - 60);
          assertGoesOn(id, zero, topics);
        }
        assertThat(topics.all(AlertRecord.class))
            .filteredOn(a -> a.getType().equals("ASYSTOLE"))
            .extracting("patientId", "state")
            .containsExactly(tuple("pause", "CLEARED"));
        assertThat(topics.all(LatePotentialRecord.class))
            .anyMatch(one -> one.getVerdict().equals("POSITIVE"));
        assertThat(topics.all(HrvRecord.class)).anyMatch(one -> one.getCoveragePercent() > 95);
        topics.await(
            AggregateRecord.class,
            one ->
                "saved".equals(one.getCohort())
                    && one.getWindowStart().equals(zero.plusSeconds(60))
                    && one.getReportedS() == 60);
      }
    }
  }

  private static void assertGoesOn(String id, Instant zero, Topics topics) {
    List<BeatRecord> beats =
        topics.all(BeatRecord.class).stream().filter(b -> b.getPatientId().equals(id)).toList();
    assertThat(
            beats.stream()
                .mapToDouble(b -> (Micros.of(b.getTime()) - Micros.of(zero)) / 1e6)
                .filter(t -> t > SAVED_AT && t < END - 1)
                .toArray())
        .containsExactly(WARD.get(id).start().beatTimes(SAVED_AT, END - 1), within(0.02));
    assertThat(beats).allMatch(beat -> beat.getRrMs() != null || id.equals("pause"));
    assertThat(topics.all(PulseRecord.class).stream().filter(p -> p.getPatientId().equals("frank")))
        .allMatch(p -> p.getPpMs() != null);
    assertThat(topics.all(VitalsRecord.class))
        .noneMatch(one -> "LEARNING".equals(one.getPulseRateReason()));
  }

  /** Run once for a new layout, late in an hour. A released savepoint never changes. */
  @Test
  @EnabledIfSystemProperty(named = "latido.rewrite", matches = "true")
  void storeTheCurrentLayout() throws Exception {
    Instant zero = Instant.now().truncatedTo(ChronoUnit.HOURS);
    assertThat(zero.plusSeconds(END)).isBefore(Instant.now());
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      LatidoSettings settings = prepare(broker, zero, SAVED_AT, "1h");
      try (LocalFlink job = start(Map.of(), settings);
          Topics topics = new Topics(settings.kafka().cluster())) {
        topics.await(AggregateRecord.class, window -> "saved".equals(window.getCohort()));
        // Two more checkpoints leave no transaction that another broker would have to commit.
        job.startCheckpoint().get();
        job.startCheckpoint().get();
        Path stored = STORED.resolve("v" + StateIo.VERSION);
        FileUtils.copyDirectory(new File(URI.create(job.savepoint(folder))), stored.toFile());
        Files.writeString(stored.resolve("start.txt"), zero + "\n");
      }
    }
  }

  private static LocalFlink start(Map<String, String> options, LatidoSettings settings) {
    Map<String, String> all = new HashMap<>(options);
    all.put("execution.checkpointing.interval", "1s");
    return LocalFlink.start(all, env -> KafkaJob.build(env, settings, note -> {}));
  }

  /** Publishes the ward's first seconds, at the offsets and arrival times that they always had. */
  private static LatidoSettings prepare(
      EmbeddedBroker broker, Instant zero, int seconds, String endAfter) throws Exception {
    LatidoSettings settings =
        LatidoSettings.of(
            Map.of(
                "kafka.bootstrap-servers",
                broker.bootstrapServers(),
                "kafka.partitions",
                "1",
                "kafka.input-retention",
                "36500d",
                "streams.end-after",
                endAfter,
                // The savepoint is taken long after the signal's arrival. A wait that ran out
                // meanwhile would move
                // its patient's clock past the chunks that are still to come.
                "incidents.escalate-after",
                "3h",
                "streams.silent-after",
                "3h"));
    try (TopicAdmin admin = new TopicAdmin(settings.kafka().cluster())) {
      admin.createMissing(settings.kafka().topicLayout());
      admin.acceptDatedInput(true);
    }
    Map<String, SimulatedDevice> devices = new TreeMap<>();
    WARD.forEach((id, scenario) -> devices.put(id, new SimulatedDevice(id, scenario, zero)));
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(
            settings.kafka().cluster().clientProperties(Map.of()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      PatientProfile profile =
          PatientProfile.newBuilder().setPatientId("frank").setCohorts(List.of("saved")).build();
      producer
          .send(
              new ProducerRecord<>(
                  "latido.patients",
                  0,
                  zero.toEpochMilli() - 5000,
                  "frank",
                  SingleObject.encode(profile)))
          .get();
    }
    try (Publisher publisher = new Publisher(settings.kafka().cluster())) {
      for (int second = 1; second <= seconds; second++) {
        long arrival = zero.plusSeconds(second).toEpochMilli();
        for (SimulatedDevice device : devices.values()) {
          device.chunksUntil(second).forEach(chunk -> publisher.send(chunk, arrival));
        }
      }
    }
    return settings;
  }
}
