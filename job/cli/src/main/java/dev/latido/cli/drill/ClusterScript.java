package dev.latido.cli.drill;

import dev.latido.cli.CommandException;
import dev.latido.cli.local.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Drives {@code deploy/local-cluster} in a folder and on ports of its own. */
final class ClusterScript implements AutoCloseable {
  private static final long LONGEST_STEP_SECONDS = 180;

  private final Path script;
  private final Path folder;
  private final int kafkaPort = EmbeddedBroker.freePort(0);
  private final Map<String, String> environment;

  ClusterScript(Path script, Path folder) {
    this.script = script;
    this.folder = folder;
    this.environment =
        Map.of(
            "LATIDO_CLUSTER_DIR", folder.toString(),
            "LATIDO_KAFKA_PORT", Integer.toString(kafkaPort),
            "LATIDO_REST_PORT", Integer.toString(EmbeddedBroker.freePort(0)),
            "LATIDO_RPC_PORT", Integer.toString(EmbeddedBroker.freePort(0)));
  }

  String bootstrapServers() {
    return "127.0.0.1:" + kafkaPort;
  }

  /** Runs {@code start} or {@code submit} with these settings. */
  void submit(String command, Map<String, String> settings) {
    List<String> arguments = new ArrayList<>(List.of(command));
    settings.forEach((key, value) -> arguments.addAll(List.of("--set", key + "=" + value)));
    run(arguments.toArray(String[]::new));
  }

  void run(String... arguments) {
    Path output = folder.resolve("script.log");
    ProcessBuilder builder = new ProcessBuilder(script.toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().putAll(environment);
    try {
      Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
      if (!process.waitFor(LONGEST_STEP_SECONDS, TimeUnit.SECONDS)) {
        process.destroy();
        throw new CommandException("local-cluster " + arguments[0] + " does not end");
      }
      if (process.exitValue() != 0) {
        throw new CommandException(Files.readString(output).strip());
      }
    } catch (IOException | InterruptedException e) {
      throw new CommandException("cannot run " + script, e);
    }
  }

  /** How often the JobManager has restored the job after a failure, or from a savepoint. */
  long restores() {
    try (var lines = Files.lines(folder.resolve("log/jobmanager.log"))) {
      return lines.filter(line -> line.contains("Restoring job")).count();
    } catch (IOException e) {
      throw new CommandException("cannot read the JobManager's log", e);
    }
  }

  @Override
  public void close() {
    run("stop");
  }
}
