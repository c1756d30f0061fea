package dev.latido.connectors.recording;

import dev.latido.connectors.recording.channel.ChannelSelector;
import dev.latido.connectors.recording.edf.EdfSource;
import dev.latido.connectors.recording.export.Empatica;
import dev.latido.connectors.recording.export.OpenSignals;
import dev.latido.connectors.recording.export.Polar;
import dev.latido.connectors.recording.mat.MatSource;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.text.Layout;
import dev.latido.connectors.recording.text.TextFile;
import dev.latido.connectors.recording.text.TextSource;
import dev.latido.connectors.recording.wfdb.WfdbSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** The one way to open a recording, whatever its format. */
public final class Recordings {
  private static final Set<String> SPREADSHEETS = Set.of("xls", "xlsx", "ods", "numbers");

  private Recordings() {}

  /**
   * Opens a file, or the record or export that it is part of.
   *
   * @throws RecordingException if it cannot be read, is ambiguous, or has no usable channel
   */
  public static Recording open(Path path, ReadOptions options) {
    Path main = Inputs.main(path);
    Source source = source(main, options);
    return new Recording(main, options, source, ChannelSelector.select(main, source, options));
  }

  /** Returns one path for each recording among these files and folders, in their order. */
  public static List<Path> find(List<Path> inputs) {
    return Inputs.distinct(inputs);
  }

  private static Source source(Path path, ReadOptions options) {
    if (Files.isDirectory(path)) {
      return export(path, options);
    }
    if (!Files.isRegularFile(path)) {
      throw RecordingException.in(
          path,
          Files.exists(path) ? "is a pipe or a device; save it to a file first" : "no such file");
    }
    String extension = FileNames.extension(path);
    if (SPREADSHEETS.contains(extension)) {
      throw RecordingException.in(path, "is a spreadsheet; save it as CSV");
    }
    if (extension.equals("hea")) {
      return new WfdbSource(path);
    }
    if (extension.equals("mat")) {
      return new MatSource(path, options.rateHz());
    }
    if (extension.equals("zip")) {
      return Empatica.openZip(path, options);
    }
    if (EdfSource.recognises(path)) {
      return new EdfSource(path);
    }
    List<Path> polar = Polar.filesWith(path);
    return polar.isEmpty() ? text(path, options) : Polar.open(polar, null, options);
  }

  private static Source export(Path folder, ReadOptions options) {
    if (Empatica.folderOf(folder).isPresent()) {
      return Empatica.openFolder(folder, options);
    }
    List<Path> inside = Inputs.recordingsIn(folder);
    if (!Inputs.isPolarFolder(inside)) {
      throw RecordingException.in(
          folder,
          inside.isEmpty()
              ? "is a folder with no recordings in it"
              : "is a folder of recordings; name one of them");
    }
    return Polar.open(Polar.filesWith(inside.get(0)), FileNames.name(folder), options);
  }

  private static Source text(Path path, ReadOptions options) {
    boolean packed = FileNames.extension(path).equals("gz");
    String name = FileNames.stem(packed ? path.resolveSibling(FileNames.stem(path)) : path);
    Layout layout = Layout.of(TextFile.of(path));
    if (OpenSignals.wrote(layout)) {
      return OpenSignals.open(name, layout, options);
    }
    if (Polar.wrote(layout)) {
      return Polar.open(name, layout, options);
    }
    if (!layout.hasHeader() && Empatica.hasPreamble(layout)) {
      return Empatica.openAlone(name, layout, options);
    }
    return new TextSource(name, layout, TextSource.Stated.NOTHING, options);
  }
}
