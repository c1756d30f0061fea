package dev.latido.cli.bench;

import dev.latido.cli.CommandException;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A command in another process, from when it says that it is ready until it is killed. */
final class LatidoProcess implements AutoCloseable {
  private static final String READY = "ready ";

  private final Process process;
  private final String bootstrapServers;

  private LatidoProcess(List<String> javaOptions, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.latido.cli.Latido"));
    command.addAll(arguments);
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    BufferedReader lines = process.inputReader(StandardCharsets.UTF_8);
    String last = "";
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      last = line;
      if (line.startsWith(READY)) {
        break;
      }
    }
    if (!last.startsWith(READY)) {
      close();
      throw new CommandException("latido " + arguments.get(0) + " did not start: " + last);
    }
    bootstrapServers = last.substring(READY.length());
  }

  /** The broker runs apart, so that its work is not counted as the job's. */
  static LatidoProcess broker(Path folder) throws IOException {
    return new LatidoProcess(
        List.of("-Xmx512m", "-XX:+UseSerialGC"),
        List.of("broker", "--kafka-port=0", "--data-dir=" + folder));
  }

  /** {@code latido run}, with this process's options for Java and no code compiled yet. */
  static LatidoProcess job(List<String> arguments) throws IOException {
    return new LatidoProcess(
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(option -> !option.startsWith("-Dlatido.stderr"))
            .toList(),
        Stream.concat(Stream.of("run"), arguments.stream()).toList());
  }

  String bootstrapServers() {
    return bootstrapServers;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
