package dev.latido.connectors.recording.export;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.text.Column;
import dev.latido.connectors.recording.text.Layout;
import dev.latido.connectors.recording.text.TextFile;
import dev.latido.connectors.recording.text.TextSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * An Empatica E4 session, as a folder or its zip. Each sensor's file starts with a row of start
 * times and a row of rates.
 */
public final class Empatica {
  private static final Set<String> FILES =
      Set.of(
          "bvp.csv", "acc.csv", "eda.csv", "hr.csv", "ibi.csv", "temp.csv", "tags.csv", "info.txt");
  private static final String PULSE = "bvp.csv";
  private static final String MOTION = "acc.csv";
  private static final double EARLIEST_START_SECONDS = 1e9;
  private static final double LATEST_START_SECONDS = 4e9;

  /** A day of one sensor is about 40 MB, and the device holds 60 hours. */
  private static final long MAX_UNPACKED_BYTES = 1L << 30;

  private Empatica() {}

  /** Returns the session's folder, given that folder or one of its files. */
  public static Optional<Path> folderOf(Path path) {
    boolean member = FILES.contains(lower(FileNames.name(path))) && Files.isRegularFile(path);
    if (!member && !Files.isDirectory(path)) {
      return Optional.empty();
    }
    Path folder = !member ? path : path.getParent() != null ? path.getParent() : Path.of(".");
    try {
      TextFile pulse = filesIn(folder).get(PULSE);
      return pulse != null && hasPreamble(Layout.of(pulse))
          ? Optional.of(folder)
          : Optional.empty();
    } catch (RecordingException reportedWhenOpened) {
      return Optional.empty();
    }
  }

  public static Source openFolder(Path folder, ReadOptions options) {
    return open(FileNames.name(folder), filesIn(folder), options);
  }

  public static Source openZip(Path zip, ReadOptions options) {
    Map<String, TextFile> files = new TreeMap<>();
    try (ZipFile archive = new ZipFile(zip.toFile(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry : archive.stream().toList()) {
        String name = lower(entry.getName().replaceFirst("(?s).*[/\\\\]", ""));
        if (FILES.contains(name)
            && files.put(
                    name,
                    new TextFile(zip + "/" + entry.getName(), () -> unpack(zip, entry.getName())))
                != null) {
          throw RecordingException.in(
              zip, "holds more than one session; unpack it and name their folders");
        }
      }
    } catch (IOException | IllegalArgumentException failure) {
      throw RecordingException.in(zip, "is not a whole zip archive");
    }
    if (!files.containsKey(PULSE)) {
      throw RecordingException.in(
          zip, "has no BVP.csv, so it is no Empatica E4 session; unpack other archives first");
    }
    return open(FileNames.stem(zip), files, options);
  }

  /** Whether a file starts as the E4's do, with a time and a rate above each column. */
  public static boolean hasPreamble(Layout layout) {
    double start = layout.valueAt(0, 0);
    double rateHz = layout.valueAt(1, 0);
    return start > EARLIEST_START_SECONDS
        && start < LATEST_START_SECONDS
        && rateHz >= 1
        && rateHz <= 1000;
  }

  /**
   * Opens one file apart from its session: three columns are acceleration, and one is the pulse.
   */
  public static Source openAlone(String name, Layout layout, ReadOptions options) {
    boolean motion = layout.columns().size() >= 3;
    return session(name, List.of(member(layout, motion, options)), List.of());
  }

  private static Source open(String name, Map<String, TextFile> files, ReadOptions options) {
    List<ExportSource.Member> members = new ArrayList<>();
    for (String sensor : List.of(PULSE, MOTION)) {
      TextFile file = files.remove(sensor);
      if (file != null) {
        members.add(member(Layout.of(file), sensor.equals(MOTION), options));
      }
    }
    files.remove("info.txt");
    return session(
        name,
        members,
        files.values().stream()
            .map(file -> file.name().replaceFirst("(?s).*[/\\\\]", ""))
            .toList());
  }

  private static Source session(
      String name, List<ExportSource.Member> members, List<String> others) {
    String startedAt = Instant.ofEpochSecond((long) members.get(0).startSeconds()).toString();
    return new ExportSource(name, members, others, startedAt);
  }

  private static ExportSource.Member member(Layout layout, boolean motion, ReadOptions options) {
    if (!hasPreamble(layout)) {
      throw RecordingException.atLine(
          layout.file().name(),
          layout.lines().get(0),
          "an Empatica E4 file starts with a row of Unix times and a row of sampling rates");
    }
    List<Column> columns =
        motion
            ? Stream.of("X", "Y", "Z").map(axis -> new Column("ACC " + axis, "1/64g")).toList()
            : List.of(new Column("BVP", ""));
    TextSource.Stated stated = new TextSource.Stated("Empatica E4", layout.valueAt(1, 0), 0);
    return new ExportSource.Member(
        new TextSource("", layout.with(columns, 2), stated, options), layout.valueAt(0, 0));
  }

  private static Map<String, TextFile> filesIn(Path folder) {
    Map<String, TextFile> files = new TreeMap<>();
    FileNames.list(folder).stream()
        .filter(file -> FILES.contains(lower(FileNames.name(file))))
        .forEach(file -> files.put(lower(FileNames.name(file)), TextFile.of(file)));
    return files;
  }

  private static InputStream unpack(Path zip, String name) throws IOException {
    ZipFile archive = new ZipFile(zip.toFile(), StandardCharsets.ISO_8859_1);
    try {
      ZipEntry entry = archive.getEntry(name);
      if (entry == null || entry.getSize() > MAX_UNPACKED_BYTES) {
        throw new ZipException("is gone, or unpacks to more than the limit of 1 GiB");
      }
      return new ZipMember(archive, entry);
    } catch (IOException failure) {
      archive.close();
      throw failure;
    }
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
