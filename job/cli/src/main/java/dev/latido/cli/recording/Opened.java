package dev.latido.cli.recording;

import dev.latido.connectors.recording.Recording;
import java.util.List;
import picocli.CommandLine;

/**
 * The outcome of opening a command's inputs.
 *
 * @param recordings at least one, each with an id of its own
 * @param failures one line for each input that could not be read
 */
public record Opened(List<Recording> recordings, List<String> failures) {
  /** Returns 2 if any input could not be read, and else 0. */
  public int exitCode() {
    return failures.isEmpty() ? CommandLine.ExitCode.OK : CommandLine.ExitCode.USAGE;
  }
}
