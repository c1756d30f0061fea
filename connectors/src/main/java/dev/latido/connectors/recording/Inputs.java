package dev.latido.connectors.recording;

import dev.latido.connectors.recording.export.Empatica;
import dev.latido.connectors.recording.export.Polar;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.wfdb.Wfdb;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Works out which of the paths that a user gave are one recording. */
final class Inputs {
  private static final Set<String> RECORDING_EXTENSIONS =
      Set.of("hea", "edf", "bdf", "csv", "tsv", "txt", "zip", "gz");

  private Inputs() {}

  /** Returns the path that stands for the whole recording that a path is part of. */
  static Path main(Path path) {
    try {
      return Wfdb.headerOf(path)
          .or(() -> Empatica.folderOf(path))
          .or(() -> Polar.filesWith(path).stream().findFirst())
          .orElse(path);
    } catch (RecordingException reportedWhenOpened) {
      return path;
    }
  }

  static List<Path> distinct(List<Path> inputs) {
    return once(inputs.stream().flatMap(input -> expanded(input).stream()).toList());
  }

  /** Returns the recordings in a folder. Beside WFDB records, text files are their side files. */
  static List<Path> recordingsIn(Path folder) {
    List<Path> entries = FileNames.list(folder);
    boolean wfdb = entries.stream().anyMatch(entry -> FileNames.extension(entry).equals("hea"));
    Set<String> extensions = wfdb ? Set.of("hea", "edf", "bdf") : RECORDING_EXTENSIONS;
    return once(
        entries.stream()
            .filter(
                entry ->
                    Files.isDirectory(entry)
                        ? Empatica.folderOf(entry).isPresent()
                        : extensions.contains(FileNames.extension(entry)))
            .map(Inputs::main)
            .toList());
  }

  static boolean isPolarFolder(List<Path> inside) {
    return inside.size() == 1 && Polar.filesWith(inside.get(0)).size() > 1;
  }

  private static List<Path> expanded(Path input) {
    if (!Files.isDirectory(input) || Empatica.folderOf(input).isPresent()) {
      return List.of(main(input));
    }
    try {
      List<Path> inside = recordingsIn(input);
      return inside.isEmpty() || isPolarFolder(inside) ? List.of(input) : inside;
    } catch (RecordingException reportedWhenOpened) {
      return List.of(input);
    }
  }

  /** Drops a path given twice, and the segments of a record that is itself among the paths. */
  private static List<Path> once(List<Path> paths) {
    Map<Path, Path> byIdentity = new LinkedHashMap<>();
    paths.forEach(path -> byIdentity.putIfAbsent(identity(path), path));
    List<Path> parts =
        byIdentity.values().stream()
            .filter(path -> FileNames.extension(path).equals("hea"))
            .flatMap(header -> Wfdb.partsOf(header).stream())
            .toList();
    parts.forEach(part -> byIdentity.remove(identity(part)));
    return List.copyOf(byIdentity.values());
  }

  private static Path identity(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
