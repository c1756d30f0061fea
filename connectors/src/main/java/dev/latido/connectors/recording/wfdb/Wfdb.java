package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.wfdb.Header.SignalLine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the files of a WFDB record. */
public final class Wfdb {
  /** Files that are recordings of their own, even where a record has the same name. */
  private static final Set<String> OTHER_FORMATS =
      Set.of("csv", "tsv", "txt", "edf", "bdf", "zip", "gz");

  private Wfdb() {}

  /** Returns the header of the record that a path names: x.hea, x, x.dat or x.atr. */
  public static Optional<Path> headerOf(Path path) {
    String extension = FileNames.extension(path);
    if (extension.equals("hea")) {
      return Optional.of(path);
    }
    List<String> records = new ArrayList<>();
    if (!Files.exists(path)) {
      records.add(FileNames.name(path));
    } else if (Files.isRegularFile(path) && !OTHER_FORMATS.contains(extension)) {
      records.add(FileNames.stem(path));
    }
    return records.stream()
        .flatMap(record -> Stream.of(record + ".hea", record + ".HEA"))
        .map(path::resolveSibling)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** Returns the segment headers and signal files that a header names; none if it is malformed. */
  public static List<Path> partsOf(Path header) {
    try {
      if (!Files.isRegularFile(header)) {
        return List.of();
      }
      Header parsed = HeaderParser.parse(header);
      return Stream.concat(
              parsed.segments().stream().map(segment -> segment.name() + ".hea"),
              parsed.signals().stream().map(SignalLine::fileName))
          .map(header::resolveSibling)
          .filter(part -> !part.equals(header))
          .toList();
    } catch (RecordingException reportedWhenOpened) {
      return List.of();
    }
  }

  /** Finds a file that a header names, also where a copy has changed the letter case. */
  static Path sibling(Path header, String name) {
    Path exact = header.resolveSibling(name);
    return Files.exists(exact)
        ? exact
        : FileNames.list(FileNames.folder(header)).stream()
            .filter(file -> FileNames.name(file).equalsIgnoreCase(name))
            .findFirst()
            .orElse(exact);
  }

  static String unit(SignalLine line) {
    return line.unit().isEmpty() ? "mV" : line.unit();
  }
}
