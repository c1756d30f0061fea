package dev.latido.cli.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.cli.Run;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.Micros;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} makes, run as a user runs it, from a folder far from the checkout. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PackagedIT {
  @TempDir static Path temporary;
  private static Path home;

  private final List<Process> started = new ArrayList<>();

  @BeforeAll
  static void unpack() throws Exception {
    home = Files.createDirectory(temporary.resolve("my tools"));
    try (var archives =
        Files.newDirectoryStream(Run.ROOT.resolve("job/cli/target"), "latido-*.tar.gz")) {
      String archive = archives.iterator().next().toString();
      ProcessBuilder tar = new ProcessBuilder("tar", "xzf", archive, "--strip-components=1");
      assertThat(tar.directory(home.toFile()).start().waitFor()).isZero();
    }
  }

  @AfterEach
  void endProcesses() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  void theJobJarHoldsNoBrokerCommandLineDuckDbHadoopOrFlinkRuntime() throws IOException {
    try (JarFile jar =
        new JarFile(Run.ROOT.resolve("job/pipeline/target/latido-job.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains(
              "dev/latido/pipeline/ClusterMain.class",
              "dev/latido/pipeline/ArchiveMain.class",
              "dev/latido/dsp/kernel/VectorKernels.class",
              "dev/latido/dsp/kernel/VectorFloatKernels.class")
          .noneMatch(name -> name.matches(".*duckdb.*|org/apache/hadoop/.*"))
          .noneMatch(
              name -> name.matches("(kafka|scala|picocli|dev/latido/(cli|simulator))/.*class"))
          .noneMatch(
              name -> name.matches("org/apache/flink/(runtime|api|client|streaming/api)/.*"));
    }
  }

  @Test
  void theArchiveAnalysesARecordingAndGivesOneLineForAMissingOne() throws Exception {
    Process analyze = start("analyze", home + "/testdata/recordings/pause.hea", "--out", "results");
    assertThat(analyze.waitFor()).isZero();
    assertThat(Files.readString(temporary.resolve("results/alerts.csv")))
        .contains("ASYSTOLE,RAISED");
    assertThat(temporary.resolve("results/report.html")).isNotEmptyFile();

    assertThat(start("analyze", "absent.hea", "--out", "none").waitFor()).isEqualTo(2);
    assertThat(Files.readAllLines(temporary.resolve("stderr")))
        .singleElement()
        .asString()
        .contains("absent.hea");
  }

  @Test
  void theArchivesDemoRaisesAnAlertAndEndsInGoodOrderOnSigterm() throws Exception {
    Process demo = start("demo");
    assertThat(
            demo.inputReader(UTF_8)
                .lines()
                .anyMatch(line -> line.contains("bed-01  ASYSTOLE RAISED")))
        .isTrue();
    demo.toHandle().destroy();
    assertThat(demo.inputReader(UTF_8).lines().toList())
        .anyMatch(line -> line.matches("bed-12 +\\d+ +\\d+ +\\d+.*"));
    assertThat(demo.waitFor()).isZero();
  }

  @Test
  void aRunThatIsKilledResumesWithNothingLostOrDoubled() throws Exception {
    int port = EmbeddedBroker.freePort(0);
    KafkaCluster cluster = KafkaCluster.at("127.0.0.1:" + port);
    Scenario scenario = Scenario.seeded(8);
    Instant zero = Instant.ofEpochSecond(Instant.now().getEpochSecond() / 2 * 2 - 900);
    SimulatedDevice device = new SimulatedDevice("p", scenario, zero);
    // The stream must outlast the restart, so that its state is what carries it on.
    String[] run = {
      "run", "--kafka-port=" + port, "--set=streams.end-after=10m", "--set=streams.silent-after=10m"
    };

    Process first = start(run);
    assertThat(first.inputReader(UTF_8).readLine()).startsWith("ready");
    try (Topics topics = new Topics(cluster)) {
      send(cluster, device, 1, 60);
      topics.await(VitalsRecord.class, vitals -> vitals.getTime().isAfter(zero.plusSeconds(50)));
    }
    send(cluster, device, 61, 600);
    first.destroyForcibly().waitFor();

    assertThat(start(run).inputReader(UTF_8).readLine()).startsWith("ready");
    assertThat(Files.readString(temporary.resolve("stderr"))).contains("resuming from");
    send(cluster, device, 601, 730);
    try (Topics topics = new Topics(cluster)) {
      topics.await(VitalsRecord.class, vitals -> vitals.getTime().isAfter(zero.plusSeconds(720)));
      topics.await(BeatRecord.class, beat -> beat.getTime().isAfter(zero.plusSeconds(720)));
      List<BeatRecord> beats = topics.all(BeatRecord.class);
      assertThat(
              beats.stream()
                  .mapToDouble(b -> (Micros.of(b.getTime()) - Micros.of(zero)) / 1e6)
                  .filter(t -> t < 720)
                  .toArray())
          .containsExactly(scenario.start().beatTimes(0, 720), within(0.01));
      assertThat(beats).filteredOn(beat -> beat.getRrMs() == null).hasSize(1);
      assertThat(topics.all(VitalsRecord.class).subList(0, 360))
          .extracting(VitalsRecord::getTime)
          .isEqualTo(
              IntStream.rangeClosed(1, 360).mapToObj(i -> zero.plusSeconds(2L * i)).toList());
    }
  }

  private static void send(KafkaCluster cluster, SimulatedDevice device, int from, int to) {
    try (Publisher publisher = new Publisher(cluster)) {
      IntStream.rangeClosed(from, to).forEach(s -> device.chunksUntil(s).forEach(publisher::send));
      publisher.flush();
    }
  }

  private Process start(String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(home.resolve("latido").toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().put("LATIDO_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
    builder.directory(temporary.toFile()).redirectError(temporary.resolve("stderr").toFile());
    started.add(builder.start());
    return started.get(started.size() - 1);
  }
}
