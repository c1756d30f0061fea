package dev.latido.cli.archive;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.UsageException;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.LocalArchive;
import dev.latido.cli.local.Logs;
import dev.latido.connectors.result.SafeText;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido archive}. */
@API(status = API.Status.INTERNAL)
@Command(
    name = "archive",
    description = "Keeps a running job's results as Parquet files.",
    subcommands = {EraseCommand.class, ArchiveBenchCommand.class})
public final class ArchiveCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Option(
      names = "--to",
      paramLabel = "DIR_OR_URI",
      description = "The archive. It goes on from where it stopped.")
  @Nullable String location;

  @Override
  public Integer call() throws IOException {
    if (location == null) {
      throw new UsageException("--to is missing; give a folder for the archive");
    }
    LatidoSettings settings = broker.settings();
    ArchiveFolder archive = ArchiveLocation.of(location, settings);
    if (ArchiveLocation.local(location).filter(Files::isRegularFile).isPresent()) {
      throw new UsageException(location + " is a file; give --to a folder");
    }
    try (DataFolder data = DataFolder.temporary()) {
      Logs.sendTo(data.log());
      try (LocalArchive running = LocalArchive.start(settings, archive)) {
        note("the log is " + data.log() + "; Ctrl-C stops the archive");
        spec.commandLine().getOut().println("ready " + SafeText.forTerminal(location));
        while (!Stop.await(Duration.ofSeconds(1)) && !running.job().awaitEnd(Duration.ZERO)) {
          running.job().newFailure().ifPresent(cause -> note("the archive restarts: " + cause));
        }
      } catch (IOException e) {
        throw new CommandException("cannot use " + location, e);
      }
    }
    return 0;
  }

  private void note(String line) {
    spec.commandLine().getErr().println("latido: " + line);
  }
}
