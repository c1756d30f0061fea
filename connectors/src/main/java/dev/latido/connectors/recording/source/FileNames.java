package dev.latido.connectors.recording.source;

import dev.latido.connectors.recording.RecordingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The parts of a file's name. */
public final class FileNames {
  private FileNames() {}

  public static String name(Path file) {
    Path name = file.toAbsolutePath().normalize().getFileName();
    return name == null ? "" : name.toString();
  }

  public static String stem(Path file) {
    String name = name(file);
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** In lower case and without its dot; empty if there is none. */
  public static String extension(Path file) {
    String name = name(file);
    return name.substring(Math.min(name.length(), stem(file).length() + 1))
        .toLowerCase(Locale.ROOT);
  }

  /** The folder that holds a file, spelled as the file's path spells it. */
  public static Path folder(Path file) {
    return file.getParent() != null ? file.getParent() : Path.of("");
  }

  /** What a folder holds, in order of name, less what is hidden. */
  public static List<Path> list(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(entry -> !name(entry).startsWith(".")).sorted().toList();
    } catch (IOException failure) {
      throw RecordingException.unreadable(folder, failure);
    }
  }
}
