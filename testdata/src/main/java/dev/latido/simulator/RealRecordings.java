package dev.latido.simulator;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds the public recordings, which are not part of the repository, for tests that need them. */
public final class RealRecordings {
  /** The reason that such a test gives when it is skipped. */
  public static final String ABSENT = "the public recordings are absent; set LATIDO_RECORDINGS";

  private RealRecordings() {}

  /** Returns a file or folder, such as {@code capnobase/0009.hea}, if it is there. */
  public static Optional<Path> find(String name) {
    String folder = System.getenv("LATIDO_RECORDINGS");
    Path root =
        folder != null
            ? Path.of(folder)
            : Path.of(System.getProperty("latido.root", "."), "..", "shared", "data");
    return Optional.of(root.resolve(name).normalize()).filter(Files::exists);
  }
}
