package dev.latido.pipeline.archive;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.parquet.ParquetInput;
import dev.latido.connectors.parquet.ParquetOutput;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apiguardian.api.API;

/**
 * One table's files of one date. A file never changes; it is replaced in three steps, and a crash
 * or a second process at any of them doubles and loses no row.
 *
 * <ol>
 *   <li>The new file is written as a hidden draft, whose footer names the files that it replaces.
 *   <li>Any other draft is deleted. If the old files are all still there, the draft is renamed to
 *       ready. Of two rivals at least one sees the other, and a deleted draft cannot be renamed.
 *   <li>Whoever finds a ready file deletes the old ones, and then gives it a visible name.
 * </ol>
 */
@API(status = API.Status.INTERNAL)
public record DatePartition(Path folder, String table, LocalDate date) {
  static final String SUFFIX = ".parquet";
  private static final String DRAFT = "_draft-";
  private static final String READY = "_ready-";
  private static final String REPLACES = "latido.replaces";

  /** Writes a file that has these entries in its footer. */
  interface Contents {
    void write(ParquetOutput output, Map<String, String> footer) throws IOException;
  }

  /** The files that hold each row once, also while some are being replaced. It changes nothing. */
  public List<Path> currentFiles() throws IOException {
    while (true) {
      // A listing is no snapshot, so it counts only if the next one is the same.
      Set<String> names = names();
      Set<String> current = new TreeSet<>(names);
      current.removeIf(name -> !isVisible(name) && !name.startsWith(READY));
      for (String name : names) {
        if (name.startsWith(READY)) {
          current.removeAll(replacedBy(name));
        }
      }
      if (names.equals(names())) {
        return current.stream().map(this::pathOf).toList();
      }
    }
  }

  /** Finishes any replacement that was decided, and returns the files that readers see. */
  List<FileStatus> settle() throws IOException {
    for (String name : names()) {
      if (name.startsWith(READY)) {
        for (String old : replacedBy(name)) {
          files().delete(pathOf(old), false);
        }
        files().rename(pathOf(name), pathOf("part-" + name.substring(READY.length()) + SUFFIX));
      }
    }
    return ArchiveFolder.list(folder).stream()
        .filter(file -> isVisible(file.getPath().getName()))
        .toList();
  }

  /** Returns false, with nothing changed, if another process got in the way. */
  boolean replace(List<Path> old, Contents contents) throws IOException {
    List<String> replaced = old.stream().map(Path::getName).toList();
    Path draft = draft(contents, Map.of(REPLACES, String.join("/", replaced)));
    for (String name : names()) {
      if (name.startsWith(DRAFT) && !name.equals(draft.getName())) {
        files().delete(pathOf(name), false);
      }
    }
    boolean decided =
        currentFiles().stream().map(Path::getName).toList().containsAll(replaced)
            && files().rename(draft, pathOf(READY + draft.getName().substring(DRAFT.length())));
    files().delete(draft, false);
    settle();
    return decided;
  }

  /** Writes a hidden file, which the next replacement deletes. */
  Path draft(Contents contents, Map<String, String> footer) throws IOException {
    Path draft = pathOf(DRAFT + UUID.randomUUID());
    try (FSDataOutputStream stream = files().create(draft, FileSystem.WriteMode.NO_OVERWRITE)) {
      contents.write(new ParquetOutput(stream), footer);
      stream.sync();
    } catch (IOException | RuntimeException e) {
      files().delete(draft, false);
      throw e;
    }
    return draft;
  }

  /** Deletes the drafts and unfinished files that a killed process left before a time. */
  void deleteLeftovers(Instant before) throws IOException {
    for (FileStatus file : ArchiveFolder.list(folder)) {
      String name = file.getPath().getName();
      if ((name.startsWith(DRAFT) || name.startsWith(".part-"))
          && file.getModificationTime() < before.toEpochMilli()) {
        files().delete(file.getPath(), false);
      }
    }
  }

  /** The folder stays while the sink is writing in it. */
  void expire() throws IOException {
    for (FileStatus file : settle()) {
      files().delete(file.getPath(), false);
    }
    if (names().isEmpty()) {
      files().delete(folder, false);
    }
  }

  /** Empty if another process has just finished with the ready file. */
  private List<String> replacedBy(String ready) throws IOException {
    try (ParquetInput file = new ParquetInput(pathOf(ready))) {
      return List.of(requireNonNull(file.footer().get(REPLACES)).split("/"));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  private Set<String> names() throws IOException {
    return ArchiveFolder.list(folder).stream()
        .map(file -> file.getPath().getName())
        .collect(Collectors.toSet());
  }

  private static boolean isVisible(String name) {
    return name.startsWith("part-") && name.endsWith(SUFFIX);
  }

  private Path pathOf(String name) {
    return new Path(folder, name);
  }

  private FileSystem files() throws IOException {
    return folder.getFileSystem();
  }
}
