package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.Stop;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalArchive;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code latido run}. */
@Command(
    name = "run",
    description = "Runs the job in this process, with its own broker unless one is given.")
public final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Mixin private LocalOptions local;

  @Override
  public Integer call() throws IOException {

    LatidoSettings settings = broker.settings();
    try (DataFolder data = local.openFolder()) {
      if (broker.isGiven()) {
        run(settings, data, false);
      } else {
        try (EmbeddedBroker embedded = local.startBroker(data)) {
          run(broker.settingsFor(embedded.bootstrapServers()), data, true);
        }
      }
    }
    return 0;
  }

  /** Stopping needs no last checkpoint: the next run does again what the last one left out. */
  private void run(LatidoSettings settings, DataFolder data, boolean keepsArchive)
      throws IOException {
    try (LocalFlink job = LocalJob.start(settings, data, this::note);
        LocalArchive archive =
            keepsArchive ? LocalArchive.beside(settings, data, this::note) : null) {
      note("the log is " + data.log() + "; Ctrl-C stops the job");
      spec.commandLine().getOut().println("ready " + settings.kafka().bootstrapServers());
      while (!Stop.await(Duration.ofSeconds(1)) && !job.awaitEnd(Duration.ZERO)) {
        job.newFailure().ifPresent(cause -> note("the job restarts: " + cause));
        if (archive != null) {
          archive.job().newFailure().ifPresent(cause -> note("the archive restarts: " + cause));
        }
      }
    }
  }

  private void note(String line) {
    spec.commandLine().getErr().println("latido: " + line);
  }
}
