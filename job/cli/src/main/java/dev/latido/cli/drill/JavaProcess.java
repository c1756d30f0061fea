package dev.latido.cli.drill;

import static java.util.Objects.requireNonNull;

import dev.latido.cli.CommandException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A process of the drill's own, which it can kill, freeze and start again. It prints "ready". */
final class JavaProcess implements AutoCloseable {
  private final List<String> command = new ArrayList<>();
  private final Path log;
  private @Nullable Process process;

  JavaProcess(Path log, String classPath, List<String> arguments) {
    this.log = log;
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx1g",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-cp",
            classPath));
    command.addAll(arguments);
  }

  /** Returns once it is ready. */
  void start() throws IOException {
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    String line = process.inputReader(StandardCharsets.UTF_8).readLine();
    if (line == null || !line.startsWith("ready")) {
      throw new CommandException("a process did not start; see " + log);
    }
  }

  /** A frozen process keeps its connections open and answers nothing, as a hung machine does. */
  void freeze(boolean frozen) throws IOException {
    new ProcessBuilder(
            "bash", "-c", "kill -s " + (frozen ? "STOP " : "CONT ") + requireNonNull(process).pid())
        .start()
        .onExit()
        .join();
  }

  void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  @Override
  public void close() {
    kill();
  }
}
