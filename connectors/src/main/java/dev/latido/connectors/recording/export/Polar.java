package dev.latido.connectors.recording.export;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.text.Column;
import dev.latido.connectors.recording.text.Layout;
import dev.latido.connectors.recording.text.TextFile;
import dev.latido.connectors.recording.text.TextSource;
import dev.latido.schema.Modality;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Polar Sensor Logger, which saves each sensor as NAME_ECG.txt, NAME_PPG.txt and so on. */
public final class Polar {
  private static final List<String> WAVEFORMS = List.of("ECG", "PPG", "ACC");
  private static final Pattern FILE =
      Pattern.compile("(?i)(.+)_(ECG|PPG|ACC|HR|RR|PPI|GYRO|MAGN|MARKER)\\.(txt|csv)");
  private static final Pattern PHOTODIODE = Pattern.compile("(?i)channel[ _]?(\\d)");

  private Polar() {}

  /** Returns the waveform files of the export that a file is part of, in a fixed order. */
  public static List<Path> filesWith(Path file) {
    List<Path> waveforms =
        siblings(file).stream()
            .filter(sibling -> WAVEFORMS.contains(sensor(sibling)))
            .sorted(Comparator.comparing(sibling -> WAVEFORMS.indexOf(sensor(sibling))))
            .toList();
    return waveforms.stream().allMatch(Polar::hasHeader) ? waveforms : List.of();
  }

  /** Opens the files that {@link #filesWith} gave. Without a name, they give it. */
  public static Source open(List<Path> files, @Nullable String name, ReadOptions options) {
    List<ExportSource.Member> members = new ArrayList<>();
    for (Path file : files) {
      TextSource source = open(FileNames.stem(file), Layout.of(TextFile.of(file)), options);
      members.add(new ExportSource.Member(source, source.originSeconds()));
    }
    List<String> others =
        siblings(files.get(0)).stream()
            .filter(file -> !files.contains(file))
            .map(FileNames::name)
            .toList();
    String stem = FileNames.stem(files.get(0));
    String own = files.size() > 1 ? stem.substring(0, stem.lastIndexOf('_')) : stem;
    return new ExportSource(name != null ? name : own, members, others, null);
  }

  public static boolean wrote(Layout layout) {
    return layout.preamble().stream().anyMatch(Polar::isHeader);
  }

  /** Opens one file, whatever it is called. */
  public static TextSource open(String name, Layout layout, ReadOptions options) {
    List<Column> columns = layout.columns().stream().map(Polar::understood).toList();
    return new TextSource(
        name,
        layout.with(columns, 0),
        new TextSource.Stated("Polar Sensor Logger", null, 0),
        options);
  }

  private static Column understood(Column column) {
    Matcher photodiode = PHOTODIODE.matcher(column.name());
    return photodiode.matches()
        ? column.as(
            new Role.Wave(Modality.PPG, "PPG" + (Integer.parseInt(photodiode.group(1)) + 1)))
        : column;
  }

  private static List<Path> siblings(Path file) {
    Matcher own = FILE.matcher(FileNames.name(file));
    if (!own.matches() || !Files.isRegularFile(file)) {
      return List.of();
    }
    return FileNames.list(FileNames.folder(file)).stream()
        .filter(
            other -> {
              Matcher name = FILE.matcher(FileNames.name(other));
              return name.matches()
                  && name.group(1).equals(own.group(1))
                  && name.group(3).equalsIgnoreCase(own.group(3));
            })
        .toList();
  }

  private static String sensor(Path file) {
    String stem = FileNames.stem(file);
    return stem.substring(stem.lastIndexOf('_') + 1).toUpperCase(Locale.ROOT);
  }

  private static boolean hasHeader(Path file) {
    try {
      return TextFile.of(file).head(20).stream().anyMatch(Polar::isHeader);
    } catch (RecordingException reportedWhenOpened) {
      return false;
    }
  }

  private static boolean isHeader(String line) {
    return line.toLowerCase(Locale.ROOT).contains("sensor timestamp");
  }
}
