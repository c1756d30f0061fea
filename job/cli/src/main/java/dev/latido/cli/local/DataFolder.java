package dev.latido.cli.local;

import dev.latido.cli.UsageException;
import dev.latido.connectors.result.SafeText;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** The folder of one local run: its broker's log, its checkpoints, its archive and its log file. */
public final class DataFolder implements AutoCloseable {
  private final Path root;
  private final FileChannel lock;
  private @Nullable TemporaryFolder temporary;

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** Creates the folder if need be, and locks it against a second run. */
  public static DataFolder open(Path folder) {
    return open(folder, folder + " is in use by another run; choose another --data-dir");
  }

  static DataFolder open(Path folder, String whenInUse) {
    Path root = folder.toAbsolutePath().normalize();
    try {
      Files.createDirectories(root);
      FileChannel lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!acquire(lock)) {
        lock.close();
        throw new UsageException(whenInUse);
      }
      return new DataFolder(root, lock);
    } catch (FileAlreadyExistsException e) {
      throw new UsageException(folder + " is a file; give --data-dir a folder");
    } catch (IOException e) {
      throw new UsageException("cannot use the folder " + folder + ": " + SafeText.cause(e));
    }
  }

  /** A new folder, of which closing leaves only the log file. */
  public static DataFolder temporary() {
    TemporaryFolder temporary = TemporaryFolder.create();
    DataFolder folder = open(temporary.path());
    folder.temporary = temporary;
    return folder;
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  public Path broker() {
    return root.resolve("kafka");
  }

  public Path checkpoints() {
    return root.resolve("checkpoints");
  }

  public Path archive() {
    return root.resolve("archive");
  }

  public Path log() {
    return root.resolve("latido.log");
  }

  @Override
  public void close() throws IOException {
    lock.close();
    if (temporary != null) {
      FileUtils.deleteDirectory(broker().toFile());
      FileUtils.deleteDirectory(checkpoints().toFile());
      FileUtils.deleteDirectory(archive().toFile());
      Files.delete(root.resolve("lock"));
      temporary.keep();
    }
  }
}
