package dev.latido.cli.demo;

import dev.latido.cli.CommandException;
import dev.latido.cli.CommonOptions;
import dev.latido.cli.Stop;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.cli.local.Logs;
import dev.latido.cli.stream.Fleet;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.pipeline.settings.LatidoSettings;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido demo}. */
@Command(name = "demo", description = "Runs Kafka, Flink and a simulated ward in this process.")
public final class DemoCommand implements Callable<Integer> {
  private static final int BEDS = 12;
  private static final long SEED = 1;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long the ward runs, such as 60s. Without it, until Ctrl-C.")
  private @Nullable Duration duration;

  @Override
  public Integer call() throws IOException {
    LatidoSettings unused = common.settings();
    PrintWriter err = spec.commandLine().getErr();
    try (DataFolder data = DataFolder.temporary()) {
      Logs.sendTo(data.log());
      err.println("latido: starting Kafka and Flink; their log is " + data.log());
      try (EmbeddedBroker broker = EmbeddedBroker.start(data.broker(), 0)) {
        LatidoSettings settings =
            common.settings(Map.of("kafka.bootstrap-servers", broker.bootstrapServers()));
        try (LocalFlink job =
            LocalJob.start(settings, data, line -> err.println("latido: " + line))) {
          show(settings.kafka().cluster(), job);
        }
      }
    }
    return 0;
  }

  private void show(KafkaCluster cluster, LocalFlink job) {
    List<Ward.Bed> beds = IntStream.range(0, BEDS).mapToObj(i -> Ward.bed(SEED, i)).toList();
    long seconds = duration == null ? Integer.MAX_VALUE : duration.toSeconds();
    String heading = "Simulated patients, on " + cluster + ". Ctrl-C ends the demo.\n";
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
