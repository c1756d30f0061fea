package dev.latido.cli.local;

import dev.latido.cli.CommandException;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.archive.ArchiveJob;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The archive's job in this process, on a MiniCluster of its own. */
@API(status = API.Status.INTERNAL)
public final class LocalArchive implements AutoCloseable {
  /** A local fleet is small, and its user wants to see rows soon. */
  private static final String CHECKPOINT_INTERVAL = "10s";

  private static final long LAST_CHECKPOINT_SECONDS = 10;

  private final LocalFlink flink;
  private final @Nullable DataFolder lock;

  private LocalArchive(LocalFlink flink, @Nullable DataFolder lock) {
    this.flink = flink;
    this.lock = lock;
  }

  /** Returns once the job runs. A local folder is locked, since two jobs would double its rows. */
  public static LocalArchive start(LatidoSettings settings, ArchiveFolder archive)
      throws IOException {
    DataFolder lock =
        archive.location().startsWith("file:")
            ? DataFolder.open(
                Path.of(archive.jobFolder().getPath()),
                "another process keeps the archive in " + archive.root().getPath())
            : null;
    LocalFlink flink = null;
    try {
      Map<String, String> options = ArchiveJob.options(settings, archive, CHECKPOINT_INTERVAL);
      options.putIfAbsent("restart-strategy.exponential-delay.max-backoff", "10s");
      flink = LocalFlink.start(options, env -> ArchiveJob.build(env, settings, archive));
      flink.awaitRunning();
      return new LocalArchive(flink, lock);
    } catch (IOException | RuntimeException e) {
      if (flink != null) {
        flink.close();
      }
      if (lock != null) {
        lock.close();
      }
      throw e;
    }
  }

  /** For a process that monitors: null if the archive is switched off, or cannot start. */
  public static @Nullable LocalArchive beside(
      LatidoSettings settings, DataFolder data, Consumer<String> notes) {
    if (!settings.archive().enabled()) {
      return null;
    }
    try {
      LocalArchive archive = start(settings, ArchiveFolder.at(data.archive()));
      notes.accept("the archive is " + data.archive());
      return archive;
    } catch (IOException | RuntimeException e) {
      notes.accept("monitoring goes on with no archive: " + CommandException.deepestMessage(e));
      return null;
    }
  }

  public LocalFlink job() {
    return flink;
  }

  /** Tries to publish what it has read. The next start reads again whatever that misses. */
  @Override
  public void close() throws IOException {
    try {
      // A checkpoint's files are committed by the time that the next one is complete.
      flink
          .startCheckpoint()
          .thenCompose(first -> flink.startCheckpoint())
          .get(LAST_CHECKPOINT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException | ExecutionException | TimeoutException e) {
      LoggerFactory.getLogger(LocalArchive.class)
          .warn("the archive stops with no last checkpoint", e);
    }
    flink.close();
    if (lock != null) {
      lock.close();
    }
  }
}
