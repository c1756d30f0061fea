package dev.latido.cli;

import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.settings.SettingSources;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every command takes. */
public final class CommonOptions {
  @Option(names = "--config", paramLabel = "FILE", description = "A YAML file of settings.")
  private @Nullable Path file;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting, over the file's.")
  private List<String> assignments = new ArrayList<>();

  /** These options again, for another command. */
  public List<String> arguments() {
    return Stream.concat(
            Stream.ofNullable(file).map(path -> "--config=" + path),
            assignments.stream().map(one -> "--set=" + one))
        .toList();
  }

  public LatidoSettings settings() {
    return settings(Map.of());
  }

  /** The user's settings under those that a command's own options imply. */
  public LatidoSettings settings(Map<String, String> overrides) {
    Map<String, String> values = new HashMap<>(SettingSources.gather(file, assignments));
    values.putAll(overrides);
    return LatidoSettings.of(values);
  }
}
