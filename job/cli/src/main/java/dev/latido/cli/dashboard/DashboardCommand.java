package dev.latido.cli.dashboard;

import static java.util.Objects.requireNonNullElse;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.Secrets;
import dev.latido.cli.Stop;
import dev.latido.cli.UsageException;
import dev.latido.cli.archive.ArchiveLocation;
import dev.latido.cli.dashboard.history.ArchiveQueries;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.Topic;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido dashboard}. */
@Command(name = "dashboard", description = "Serves a live view of a running job's patients.")
public final class DashboardCommand implements Callable<Integer> {

  /** Vitals come every 2 s, and then wait for a checkpoint, which on a cluster is 10 s away. */
  private static final Duration STALE_AFTER = Duration.ofSeconds(20);

  private static final Duration SOONEST_STALE = Duration.ofSeconds(3);

  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen; by default ${DEFAULT-VALUE}. Beyond loopback needs a token.")
  private String host = Access.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "By default ${DEFAULT-VALUE}; 0 is any free port.")
  private int port = Dashboard.DEFAULT_PORT;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the access token. Without it, " + Access.TOKEN_VARIABLE + " is read.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "Another name by which browsers reach the dashboard. It needs a token.")
  private List<String> otherNames = new ArrayList<>();

  @Option(
      names = "--stale-after",
      paramLabel = "TIME",
      description = "When vitals look stale; by default 20s. Keep it over the checkpoint interval.")
  private Duration staleAfter = STALE_AFTER;

  @Option(
      names = "--user-header",
      paramLabel = "NAME",
      description = "The header in which a proxy names the user. Without it, the page asks.")
  private @Nullable String userHeader;

  @Option(
      names = "--archive",
      paramLabel = "DIR",
      description =
          "The archive that gives the history. On the embedded broker, "
              + ArchiveLocation.USUAL
              + " if it exists.")
  private @Nullable String archive;

  @Override
  public Integer call() {
    Dashboard.checkPort(port);
    if (staleAfter.compareTo(SOONEST_STALE) < 0) {
      throw new UsageException("--stale-after must be at least 3s, since vitals come every 2 s");
    }
    Access access =
        new Access(host, otherNames, Secrets.read("--token-file", tokenFile, Access.TOKEN_VARIABLE))
            .withUserHeader(userHeader);
    LatidoSettings settings = broker.settings();
    ArchiveQueries history = history(settings);
    KafkaCluster cluster = settings.kafka().cluster();
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.require(List.of(Topic.VITALS, Topic.ALERTS));
    }
    try (Dashboard dashboard =
        Dashboard.start(cluster, access, port, staleAfter, settings.topics(), history)) {
      PrintWriter out = spec.commandLine().getOut();
      out.println("Dashboard: " + dashboard.url());
      out.flush();
      boolean stopped = false;
      while (!stopped) {
        stopped = Stop.await(Duration.ofDays(1));
      }
    }
    return 0;
  }

  private @Nullable ArchiveQueries history(LatidoSettings settings) {
    if (archive == null
        && (broker.isGiven() || !Files.isDirectory(Path.of(ArchiveLocation.USUAL)))) {
      return null;
    }
    return new ArchiveQueries(
        ArchiveLocation.readable(requireNonNullElse(archive, ArchiveLocation.USUAL)), settings);
  }
}
