package dev.latido.cli.recording;

import dev.latido.connectors.result.OutputException;
import dev.latido.connectors.result.OutputFolder;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that writes result files. */
public final class OutputOptions {
  @Option(names = "--out", paramLabel = "DIR", description = "The folder for the result files.")
  private @Nullable Path folder;

  @Option(names = "--overwrite", description = "Replace result files that exist.")
  private boolean overwrite;

  /** For a command that writes files only on request. */
  public boolean isGiven() {
    return folder != null;
  }

  /** Opens the folder, and refuses at once if one of these files may not be replaced. */
  public OutputFolder open(Collection<String> names) {
    if (folder == null) {
      throw new OutputException("--out", "is missing; give a folder for the results");
    }
    return OutputFolder.open(folder, overwrite, names);
  }

  public OutputFolder open(String... names) {
    return open(List.of(names));
  }
}
