package dev.latido.connectors.result;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;

/**
 * A folder of results. Files are written under temporary names, and get their own only at {@link
 * #commit}; closing removes what was not committed.
 */
public final class OutputFolder implements AutoCloseable {
  private final Path folder;
  private final boolean overwrite;
  private final Map<String, Pending> pending = new LinkedHashMap<>();

  private record Pending(Path temporary, Closeable writer) {}

  private OutputFolder(Path folder, boolean overwrite) {
    this.folder = folder;
    this.overwrite = overwrite;
  }

  /**
   * Creates the folder if need be.
   *
   * @param names the files that will be written, so that a clash is refused before any work
   * @throws OutputException if one exists and may not be replaced, or the folder is not writable
   */
  public static OutputFolder open(Path folder, boolean overwrite, Collection<String> names) {
    OutputFolder output = new OutputFolder(folder, overwrite);
    names.forEach(output::target);
    try {
      Files.createDirectories(folder);
    } catch (FileAlreadyExistsException file) {
      throw new OutputException(folder, "is a file, not a folder");
    } catch (IOException failure) {
      throw new OutputException(folder, "cannot be created: " + SafeText.cause(failure));
    }
    if (!Files.isWritable(folder)) {
      throw new OutputException(folder, "is not writable");
    }
    return output;
  }

  public Path path() {
    return folder;
  }

  /** Starts a CSV file with these columns. */
  public CsvTable table(String name, List<String> columns) {
    return start(name, writer -> new CsvTable(writer, columns));
  }

  public CsvTable table(String name, String... columns) {
    return table(name, List.of(columns));
  }

  /** Starts a UTF-8 text file. */
  public Writer writer(String name) {
    return start(name, writer -> writer);
  }

  /** Writes a whole UTF-8 text file. */
  public void write(String name, String text) {
    try (Writer writer = writer(name)) {
      writer.write(text);
    } catch (IOException failure) {
      throw failed(name, failure);
    }
  }

  /** Closes the files started so far and moves them into place. More may be started afterwards. */
  public synchronized void commit() {
    String name = "";
    try {
      for (Map.Entry<String, Pending> file : pending.entrySet()) {
        name = file.getKey();
        file.getValue().writer.close();
        try (FileChannel written =
            FileChannel.open(file.getValue().temporary, StandardOpenOption.WRITE)) {
          written.force(false);
        }
        target(name);
      }
      for (Map.Entry<String, Pending> file : pending.entrySet()) {
        name = file.getKey();
        Files.move(file.getValue().temporary, target(name), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException failure) {
      throw failed(name, failure);
    }
    pending.clear();
  }

  @Override
  public synchronized void close() {
    for (Pending file : pending.values()) {
      try {
        try {
          file.writer.close();
        } finally {
          Files.deleteIfExists(file.temporary);
        }
      } catch (IOException ignored) {
        // The file is being thrown away, and the failure that led here is the one to report.
      }
    }
    pending.clear();
  }

  private synchronized <T extends Closeable> T start(String name, Function<Writer, T> wrap) {
    target(name);
    if (pending.containsKey(name)) {
      throw new IllegalStateException(name + " is being written already");
    }
    Path temporary = folder.resolve("." + UUID.randomUUID() + ".part");
    // Covers Ctrl-C, which runs no finally block.
    temporary.toFile().deleteOnExit();
    try {
      OutputStream bytes = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
      T writer = wrap.apply(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
      pending.put(name, new Pending(temporary, writer));
      return writer;
    } catch (IOException failure) {
      throw failed(name, failure);
    }
  }

  private Path target(String name) {
    if (name.isEmpty() || name.startsWith(".") || name.contains("/") || name.contains("\\")) {
      throw new IllegalArgumentException(SafeText.forTerminal(name) + " is no plain file name");
    }
    Path target = folder.resolve(name);
    if (Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new OutputException(target, "is a folder; choose another --out");
    }
    if (!overwrite && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new OutputException(
          target, "exists; give --overwrite to replace it, or choose another --out");
    }
    return target;
  }

  private UncheckedIOException failed(String name, IOException failure) {
    return new UncheckedIOException(
        "cannot write " + folder.resolve(name) + ": " + SafeText.cause(failure), failure);
  }
}
