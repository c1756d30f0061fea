package dev.latido.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.latido.cli.Run;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.cli.local.Logs;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.settings.SettingSources;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.PackedChunk;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole job over SASL and TLS, with Confluent framing and a registry that is down at first. */
class SecuredKafkaIT {
  private static final String PASSWORD = "correct-horse-battery";
  private static final String PATIENT = "patient-4711";
  private static final Scenario SCENARIO = Scenario.seeded(6);

  @TempDir Path folder;

  @Test
  void nothingIsLostAndNeitherSecretsNorPatientsReachTheLog() throws Exception {
    try (DataFolder data = DataFolder.open(folder);
        EmbeddedBroker broker = startBroker(data);
        RegistryStub registry = new RegistryStub()) {
      Logs.sendTo(data.log());
      Path config = writeConfig(broker, registry);
      LatidoSettings settings = LatidoSettings.of(SettingSources.gather(config, List.of()));
      try (LocalFlink unused = LocalJob.start(settings, data, note -> {});
          Topics topics = new Topics(settings.kafka().cluster())) {
        registry.outage.set(4);
        publish(settings, registry);
        topics.awaitEnd(PATIENT, 20);
        topics.await(RejectedRecord.class, any -> true);
        assertThat(registry.outage).hasValue(0);
        assertThat(topics.all(BeatRecord.class)).hasSize(SCENARIO.start().beatTimes(0, 20).length);
        assertThat(topics.all(RejectedRecord.class))
            .extracting("reason", "detail")
            .containsExactly(tuple("UNKNOWN_SCHEMA", "the registry has no schema with the id 999"));
        int id = registry.idOf(BeatRecord.getClassSchema().toString());
        assertThat(topics.items)
            .filteredOn(item -> item.topic() == Topic.BEATS)
            .allMatch(
                item -> item.value()[0] == 0 && ByteBuffer.wrap(item.value()).getInt(1) == id);
      }
      assertThat(Files.readString(data.log()))
          .contains("schema registry")
          .doesNotContain(PASSWORD, "s3cret", PATIENT);

      Files.writeString(folder.resolve("secrets.properties"), "password=wrong-" + PASSWORD);
      Run refused = Run.of("tail", "beats", "--config", config);
      assertThat(refused.code()).isOne();
      assertThat(refused.err())
          .contains("Authentication failed")
          .doesNotContain(PASSWORD)
          .hasLineCount(1);
    } finally {
      Configurator.reconfigure();
    }
  }

  /** The chunks take turns: plain, in a later schema with one more field, and packed. */
  private static void publish(LatidoSettings settings, RegistryStub registry) {
    String own = SampleChunk.getClassSchema().toString();
    int[] ids = {
      registry.idOf(own),
      registry.idOf(own.replaceFirst("]}$", ",{\"name\":\"battery\",\"type\":\"int\"}]}")),
      registry.idOf(PackedChunk.schema().toString())
    };
    SimulatedDevice device =
        new SimulatedDevice(
            PATIENT, SCENARIO, Instant.ofEpochSecond(Instant.now().getEpochSecond() / 2 * 2 - 20));
    try (Publisher publisher = new Publisher(settings.kafka().cluster())) {
      publisher.send(Topic.ECG, PATIENT, ByteBuffer.allocate(9).putInt(1, 999).array());
      for (int second = 1; second <= 20; second++) {
        for (SampleChunk chunk : device.chunksUntil(second)) {
          byte[] single =
              second % 3 == 2 ? new PackedChunk(chunk).encode() : SingleObject.encode(chunk);
          ByteBuffer framed = ByteBuffer.allocate(single.length - 5 + second % 3 % 2);
          framed.put((byte) 0).putInt(ids[second % 3]).put(single, 10, single.length - 10);
          publisher.send(Topic.of(chunk.getModality()), PATIENT, framed.array());
        }
      }
    }
  }

  private Path writeConfig(EmbeddedBroker broker, RegistryStub registry) throws Exception {
    Files.writeString(folder.resolve("secrets.properties"), "password=" + PASSWORD);
    Files.writeString(folder.resolve("registry"), "s3cret");
    return Files.writeString(
        folder.resolve("latido.yaml"),
        """
        kafka:
          bootstrap-servers: %1$s
          partitions: 1
          registry-url: %2$s
          registry-user-info: job:${dir:%3$s:registry}
          properties:
            security.protocol: SASL_SSL
            ssl.truststore.location: %3$s/broker.p12
            ssl.truststore.password: for-the-store
            sasl.mechanism: PLAIN
            sasl.jaas.config: >-
              org.apache.kafka.common.security.plain.PlainLoginModule required
              username="job" password="${file:%3$s/secrets.properties:password}";
        """
            .formatted(broker.bootstrapServers(), registry.url(), folder));
  }

  private EmbeddedBroker startBroker(DataFolder data) throws Exception {
    String store = folder.resolve("broker.p12").toString();
    ProcessBuilder keytool =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool
        .command()
        .addAll(
            List.of("-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1".split(" ")));
    keytool.command().addAll(List.of("-keystore", store, "-storepass", "for-the-store"));
    assertThat(keytool.start().waitFor()).isZero();
    return EmbeddedBroker.start(
        data.broker(),
        0,
        Map.of(
            "listener.security.protocol.map", "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
            "ssl.keystore.location", store,
            "ssl.keystore.password", "for-the-store",
            "ssl.truststore.location", store,
            "ssl.truststore.password", "for-the-store",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=job password=\"%1$s\" user_job=\"%1$s\";"
                    .formatted(PASSWORD)));
  }
}
