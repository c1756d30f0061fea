package dev.latido.cli.stream;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.Stop;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code latido broker}. */
@Command(name = "broker", description = "Runs the embedded Kafka broker alone, on loopback.")
public final class BrokerCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private LocalOptions local;

  @Override
  public Integer call() throws IOException {
    common.settings();
    try (DataFolder data = local.openFolder();
        EmbeddedBroker broker = local.startBroker(data)) {
      spec.commandLine().getOut().println("ready " + broker.bootstrapServers());
      Stop.await(Duration.ofNanos(Long.MAX_VALUE));
    }
    return 0;
  }
}
