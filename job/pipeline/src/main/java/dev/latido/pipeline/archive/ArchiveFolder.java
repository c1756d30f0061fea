package dev.latido.pipeline.archive;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apiguardian.api.API;

/**
 * An archive's layout: {@code TABLE/date=YYYY-MM-DD/NAME.parquet}. Every other name in it begins
 * with a dot or an underscore, which readers pass over.
 *
 * @param location a URI of any of Flink's file systems, or an absolute path
 */
@API(status = API.Status.INTERNAL)
public record ArchiveFolder(String location) implements Serializable {
  private static final String DATE = "date=";

  /** Flink takes the path of a URI as it is written, without decoding it. */
  public static ArchiveFolder at(java.nio.file.Path folder) {
    return new ArchiveFolder("file://" + folder.toAbsolutePath().normalize());
  }

  static String partitionName(String table, LocalDate date) {
    return table + "/" + DATE + date;
  }

  public Path root() {
    return new Path(location);
  }

  /** Holds the job's checkpoints, so that they and the tables are always kept together. */
  public Path jobFolder() {
    return new Path(root(), "_job");
  }

  public DatePartition partition(String table, LocalDate date) {
    return new DatePartition(new Path(root(), partitionName(table, date)), table, date);
  }

  public List<String> tables() throws IOException {
    return list(root()).stream()
        .filter(FileStatus::isDir)
        .map(one -> one.getPath().getName())
        .filter(name -> name.matches("[a-z][a-z0-9_]*"))
        .sorted()
        .toList();
  }

  /** In the order of their dates. */
  public List<DatePartition> partitions(String table) throws IOException {
    List<DatePartition> found = new ArrayList<>();
    for (FileStatus child : list(new Path(root(), table))) {
      String name = child.getPath().getName();
      if (child.isDir() && name.matches(DATE + "\\d{4}-\\d\\d-\\d\\d")) {
        try {
          found.add(partition(table, LocalDate.parse(name.substring(DATE.length()))));
        } catch (DateTimeParseException e) {
          throw new IOException(child.getPath() + " is named for no date", e);
        }
      }
    }
    found.sort(Comparator.comparing(DatePartition::date));
    return found;
  }

  /** Empty if there is no such folder. */
  static List<FileStatus> list(Path folder) throws IOException {
    try {
      FileStatus[] children = folder.getFileSystem().listStatus(folder);
      // The local file system leaves a null for a file that went while it was listing.
      return children == null ? List.of() : Stream.of(children).filter(Objects::nonNull).toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }
}
