package dev.latido.cli;

import dev.latido.pipeline.settings.LatidoSettings;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that talks to a broker. */
public final class BrokerOptions {
  /** Where {@code latido run} starts its broker, unless it is told otherwise. */
  public static final int DEFAULT_PORT = 9092;

  @Mixin private CommonOptions common;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "H:P",
      description = "The Kafka brokers. Without any, the embedded broker of `latido run`.")
  private @Nullable String servers;

  /** Whether the user named a broker, here or in the settings. */
  public boolean isGiven() {
    return servers != null || !common.settings().kafka().bootstrapServers().isEmpty();
  }

  public LatidoSettings settings() {
    if (servers != null && servers.isBlank()) {
      throw new UsageException("--bootstrap-servers is empty; give brokers such as localhost:9092");
    }
    if (servers == null && isGiven()) {
      return common.settings();
    }
    return settingsFor(servers == null ? "127.0.0.1:" + DEFAULT_PORT : servers);
  }

  public LatidoSettings settingsFor(String bootstrapServers) {
    return common.settings(Map.of("kafka.bootstrap-servers", bootstrapServers));
  }
}
