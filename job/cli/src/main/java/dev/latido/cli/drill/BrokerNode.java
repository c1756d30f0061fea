package dev.latido.cli.drill;

import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.Logs;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The main class of one of the drill's brokers: FOLDER PORT KEY=VALUE... */
final class BrokerNode {
  private BrokerNode() {}

  public static void main(String[] args) {
    Map<String, String> settings = new HashMap<>();
    Arrays.stream(args)
        .skip(2)
        .map(one -> one.split("=", 2))
        .forEach(one -> settings.put(one[0], one[1]));
    Logs.sendTo(Path.of(args[0] + ".log"));
    System.out.println(
        "ready "
            + EmbeddedBroker.start(Path.of(args[0]), Integer.parseInt(args[1]), settings)
                .bootstrapServers());
  }
}
