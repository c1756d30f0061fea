package dev.latido.pipeline.state;

import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apiguardian.api.API;

/** Finds where a job can resume from. */
@API(status = API.Status.INTERNAL)
public final class Checkpoints {
  private Checkpoints() {}

  /**
   * The newest complete checkpoint of any run below a folder or URI. Flink writes a checkpoint's
   * {@code _metadata} last, and numbers on from the one that it resumed.
   */
  public static Optional<String> newest(String folder) throws IOException {
    Path root = new Path(folder);
    FileSystem files = root.getFileSystem();
    NavigableMap<Long, String> found = new TreeMap<>();
    for (FileStatus run : children(files, root)) {
      for (FileStatus checkpoint : children(files, run.getPath())) {
        String name = checkpoint.getPath().getName();
        if (name.matches("chk-\\d{1,18}")
            && files.exists(new Path(checkpoint.getPath(), "_metadata"))) {
          found.put(Long.parseLong(name.substring(4)), checkpoint.getPath().toString());
        }
      }
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(found.lastEntry().getValue());
  }

  private static List<FileStatus> children(FileSystem files, Path folder) throws IOException {
    FileStatus[] children = files.exists(folder) ? files.listStatus(folder) : null;
    return children == null ? List.of() : Stream.of(children).filter(FileStatus::isDir).toList();
  }
}
