package dev.latido.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * The launcher beside this build's jars, as the archive lays them out, so that it builds nothing.
 */
public final class Launcher {
  private Launcher() {}

  public static Path in(Path folder) throws IOException {
    Path home = Files.createDirectories(folder.resolve("latido-home"));
    Files.createSymbolicLink(
        home.resolve("latido.jar"), Run.ROOT.resolve("job/cli/target/latido.jar"));
    return Files.copy(
        Run.ROOT.resolve("latido"), home.resolve("latido"), StandardCopyOption.COPY_ATTRIBUTES);
  }
}
