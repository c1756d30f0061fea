package dev.latido.cli.local;

import dev.latido.cli.CommandException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.util.FileUtils;
import org.apiguardian.api.API;

/**
 * A temporary folder that the next run removes if this one is killed. A lock shows that it is in
 * use.
 */
@API(status = API.Status.INTERNAL)
public final class TemporaryFolder implements AutoCloseable {
  private static final String PREFIX = "latido-temporary-";
  private static final String LOCK = "in-use";

  /** Closing any channel of a file drops this process's lock on it, so its own are never tried. */
  private static final Set<Path> OWN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private TemporaryFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  public static TemporaryFolder create() {
    return createIn(Path.of(System.getProperty("java.io.tmpdir")));
  }

  static TemporaryFolder createIn(Path parent) {
    try {
      Path path = Files.createTempDirectory(parent, PREFIX);
      OWN.add(path);
      // It gets its name only once it is locked.
      FileChannel lock =
          FileChannel.open(
              path.resolve("new"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      lock.lock();
      Files.move(path.resolve("new"), path.resolve(LOCK));
      try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, PREFIX + "*")) {
        others.forEach(other -> removeIfLeft(other, path));
      }
      return new TemporaryFolder(path, lock);
    } catch (IOException e) {
      throw new CommandException("cannot create a temporary folder", e);
    }
  }

  private static void removeIfLeft(Path folder, Path own) {
    try {
      if (OWN.contains(folder)
          || Files.isSymbolicLink(folder)
          || !Files.getOwner(folder).equals(Files.getOwner(own))) {
        return;
      }
      try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
        if (lock.tryLock() != null) {
          FileUtils.deleteDirectoryQuietly(folder.toFile());
        }
      }
    } catch (IOException e) {
      // Without its lock file it is being made, or was kept on purpose.
    }
  }

  public Path path() {
    return path;
  }

  /** Lets it go, with whatever is still in it. */
  public void keep() {
    try {
      Files.deleteIfExists(path.resolve(LOCK));
      lock.close();
    } catch (IOException e) {
      throw new CommandException("cannot release " + path, e);
    }
    OWN.remove(path);
  }

  @Override
  public void close() {
    FileUtils.deleteDirectoryQuietly(path.toFile());
    keep();
  }
}
