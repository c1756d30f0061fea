package dev.latido.cli.demo;

import dev.latido.cli.CommandException;
import dev.latido.cli.CommonOptions;
import dev.latido.cli.Stop;
import dev.latido.cli.dashboard.Dashboard;
import dev.latido.cli.dashboard.history.ArchiveQueries;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalArchive;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.cli.local.Logs;
import dev.latido.cli.stream.Fleet;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.simulator.Ward;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido demo}. */
@Command(name = "demo", description = "Runs Kafka, Flink, a simulated ward and its dashboard.")
public final class DemoCommand implements Callable<Integer> {
  private static final int BEDS = 12;
  private static final long SEED = 1;

  /** The local job commits its results every 2 s. */
  private static final Duration STALE_AFTER = Duration.ofSeconds(12);

  /** The beds are in two wings, so that the population view has cohorts to compare. */
  private static final List<String> WINGS = List.of("east-wing", "west-wing");

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long the ward runs, such as 60s. Without it, until Ctrl-C.")
  private @Nullable Duration duration;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description =
          "The dashboard's port; by default " + Dashboard.DEFAULT_PORT + ", or else any free one.")
  private @Nullable Integer port;

  @Override
  public Integer call() throws IOException {
    LatidoSettings unused = common.settings();
    Dashboard.checkPort(port == null ? 0 : port);
    PrintWriter err = spec.commandLine().getErr();
    try (DataFolder data = DataFolder.temporary()) {
      Logs.sendTo(data.log());
      err.println("latido: starting Kafka and Flink; their log is " + data.log());
      try (EmbeddedBroker broker = EmbeddedBroker.start(data.broker(), 0)) {
        LatidoSettings settings =
            common.settings(
                Map.of(
                    "kafka.bootstrap-servers",
                    broker.bootstrapServers(),
                    "ppg.publish-cleaned",
                    "true"));
        KafkaCluster cluster = settings.kafka().cluster();
        try (LocalFlink job =
                LocalJob.start(settings, data, line -> err.println("latido: " + line));
            LocalArchive archive =
                LocalArchive.beside(settings, data, line -> err.println("latido: " + line));
            Dashboard dashboard =
                startDashboard(
                    settings,
                    archive == null ? null : new ArchiveQueries(data.archive(), settings))) {
          show(cluster, job, dashboard.url());
        }
      }
    }
    return 0;
  }

  private Dashboard startDashboard(LatidoSettings settings, @Nullable ArchiveQueries history) {
    IntFunction<Dashboard> start =
        on ->
            Dashboard.start(
                settings.kafka().cluster(),
                Access.loopback(),
                on,
                STALE_AFTER,
                settings.topics(),
                history);
    if (port != null) {
      return start.apply(port);
    }
    try {
      return start.apply(Dashboard.DEFAULT_PORT);
    } catch (CommandException taken) {
      return start.apply(0);
    }
  }

  private static void admit(KafkaCluster cluster, List<Ward.Bed> beds) {
    try (Publisher publisher = new Publisher(cluster)) {
      for (int i = 0; i < beds.size(); i++) {
        PatientProfile profile =
            PatientProfile.newBuilder()
                .setPatientId(beds.get(i).patientId())
                .setCohorts(List.of(WINGS.get(i * WINGS.size() / beds.size())))
                .build();
        publisher.send(Topic.PATIENTS, profile.getPatientId(), SingleObject.encode(profile));
      }
      publisher.flush();
    }
  }

  private void show(KafkaCluster cluster, LocalFlink job, String dashboardUrl) {
    List<Ward.Bed> beds = IntStream.range(0, BEDS).mapToObj(i -> Ward.bed(SEED, i)).toList();
    admit(cluster, beds);
    long seconds = duration == null ? Integer.MAX_VALUE : duration.toSeconds();
    String heading =
        "Dashboard: %s\nSimulated patients, on %s. Ctrl-C ends the demo.\n"
            .formatted(dashboardUrl, cluster);
    WardScreen screen = new WardScreen(new WardTable(beds), heading, spec.commandLine().getOut());
    try (TopicReader reader = TopicReader.fromStart(cluster, List.of(Topic.VITALS, Topic.ALERTS))) {
      CompletableFuture<Long> fleet =
          CompletableFuture.supplyAsync(() -> Fleet.publish(cluster, beds, seconds, 1));
      while (!fleet.isDone() && !Stop.isRequested() && !job.awaitEnd(Duration.ZERO)) {
        screen.update(reader);
      }
      screen.draw();
      fleet.join();
    } catch (CompletionException e) {
      throw new CommandException("the simulated ward stopped", e);
    }
  }
}
