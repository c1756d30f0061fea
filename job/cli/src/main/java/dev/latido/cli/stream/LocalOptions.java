package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.DiskCap;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.Logs;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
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
      description =
          "Holds the checkpoints, the log, the broker and its archive (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("latido-data");

  @Option(
      names = "--most-gigabytes",
      paramLabel = "N",
      description =
          "Beyond this the embedded broker deletes its oldest records (default: four fifths of the room on its disk).")
  private @Nullable Double mostGigabytes;

  /** Locks the folder, and sends the logs there. */
  DataFolder openFolder() {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--kafka-port must be from 0 to 65535");
    }
    if (mostGigabytes != null && !(mostGigabytes >= 0.5)) {
      throw new UsageException("--most-gigabytes must be at least 0.5");
    }
    DataFolder data = DataFolder.open(folder);
    Logs.sendTo(data.log());
    return data;
  }

  EmbeddedBroker startBroker(DataFolder data) throws IOException {
    long mostBytes =
        mostGigabytes == null ? DiskCap.usualBytes(data.broker()) : (long) (1e9 * mostGigabytes);
    return EmbeddedBroker.startCapped(data.broker(), port, mostBytes);
  }
}
