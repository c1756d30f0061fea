package dev.latido.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads a secret. It is never an option, which every user of the machine could see. */
@API(status = API.Status.INTERNAL)
public final class Secrets {
  private static final int MOST_BYTES = 4096;

  private Secrets() {}

  /**
   * From the {@code file} that {@code option} gave, or else from a variable; null if neither has
   * one.
   */
  public static @Nullable String read(String option, @Nullable Path file, String variable) {
    if (file == null) {
      String secret = System.getenv(variable);
      return secret == null || secret.isEmpty() ? null : secret.strip();
    }
    try (InputStream bytes = Files.newInputStream(file)) {
      return new String(bytes.readNBytes(MOST_BYTES), StandardCharsets.UTF_8)
          .replace("\uFEFF", "")
          .strip();
    } catch (IOException e) {
      throw new UsageException("cannot read " + option + " " + file + "; check the path");
    }
  }
}
