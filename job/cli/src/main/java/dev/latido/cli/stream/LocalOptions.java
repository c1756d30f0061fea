package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.Logs;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options of a command that keeps a broker or a job in a local folder. */
final class LocalOptions {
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

  /** Locks the folder, and sends the logs there. */
  DataFolder openFolder() {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--kafka-port must be from 0 to 65535");
    }
    DataFolder data = DataFolder.open(folder);
    Logs.sendTo(data.log());
    return data;
  }

  EmbeddedBroker startBroker(DataFolder data) {
    return EmbeddedBroker.start(data.broker(), port);
  }
}
