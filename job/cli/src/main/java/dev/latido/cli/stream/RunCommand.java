package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.UsageException;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.cli.local.Logs;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido run}. */
@Command(
    name = "run",
    description = "Runs the job in this process, with its own broker unless one is given.")
public final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description =
          "The embedded broker's port on loopback; 0 for any (default: ${DEFAULT-VALUE}).")
  private int port = BrokerOptions.DEFAULT_PORT;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Holds the checkpoints, the log and the broker (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("latido-data");

  @Override
  public Integer call() throws IOException {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--kafka-port must be from 0 to 65535");
    }
    LatidoSettings settings = broker.settings();
    try (DataFolder data = DataFolder.open(folder)) {
      Logs.sendTo(data.log());
      if (broker.isGiven()) {
        run(settings, data);
      } else {
        try (EmbeddedBroker embedded = EmbeddedBroker.start(data.broker(), port)) {
          run(broker.settingsFor(embedded.bootstrapServers()), data);
        }
      }
    }
    return 0;
  }

  /** Stopping needs no last checkpoint: the next run does again what the last one left out. */
  private void run(LatidoSettings settings, DataFolder data) {
    try (LocalFlink job = LocalJob.start(settings, data, this::note)) {
      note("the log is " + data.log() + "; Ctrl-C stops the job");
      spec.commandLine().getOut().println("ready " + settings.kafka().bootstrapServers());
      long reportedMillis = 0;
      while (!Stop.await(Duration.ofSeconds(1)) && !job.awaitEnd(Duration.ZERO)) {
        ErrorInfo failure = job.status().getFailureInfo();
        if (failure != null && failure.getTimestamp() != reportedMillis) {
          reportedMillis = failure.getTimestamp();
          note("the job restarts: " + CommandException.deepestMessage(failure.getException()));
        }
      }
    }
  }

  private void note(String line) {
    spec.commandLine().getErr().println("latido: " + line);
  }
}
