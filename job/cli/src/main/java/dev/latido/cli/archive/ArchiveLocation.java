package dev.latido.cli.archive;

import dev.latido.cli.CommandException;
import dev.latido.cli.UsageException;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileSystem;
import org.apiguardian.api.API;

/** Reads what a user gave for an archive's place: a folder or a URI. */
@API(status = API.Status.INTERNAL)
public final class ArchiveLocation {
  /** Where {@code latido run} keeps its archive by default. */
  public static final String USUAL = "latido-data/archive";

  private ArchiveLocation() {}

  /** Empty for a URI of another file system than the local one. */
  static Optional<Path> local(String given) {
    if (given.isBlank()) {
      throw new UsageException("the archive's place is empty; give a folder");
    }
    if (given.startsWith("file:")) {
      return Optional.of(Path.of(given.replaceFirst("^file:(//)?", "")));
    }
    return given.matches("[a-zA-Z][\\w+.-]+://.*") ? Optional.empty() : Optional.of(Path.of(given));
  }

  static ArchiveFolder of(String given, LatidoSettings settings) {
    Optional<Path> local = local(given);
    if (local.isPresent()) {
      return ArchiveFolder.at(local.get());
    }
    FileSystem.initialize(Configuration.fromMap(settings.archive().flink()), null);
    ArchiveFolder archive = new ArchiveFolder(given);
    try {
      archive.root().getFileSystem();
    } catch (IOException e) {
      throw new UsageException(
          "no file system reads "
              + given
              + "; put Flink's jar for it in the folder extensions, or run the archive on a cluster");
    }
    return archive;
  }

  /** A local folder that exists, since SQL reads no other file system. */
  public static Path readable(String given) {
    Path folder =
        local(given)
            .orElseThrow(
                () -> new UsageException(given + " is not local; mount it or copy it to a folder"));
    if (!Files.isDirectory(folder)) {
      throw new UsageException("there is no folder " + folder + "; give an archive with --archive");
    }
    return folder;
  }

  /** Refuses a folder that holds other things, since it is more likely a slip than an archive. */
  public static void requireArchive(Path folder) {
    ArchiveFolder archive = ArchiveFolder.at(folder);
    try {
      boolean known = Files.isDirectory(folder.resolve(archive.jobFolder().getName()));
      for (String table : archive.tables()) {
        known |= !archive.partitions(table).isEmpty();
      }
      if (!known) {
        throw new UsageException(
            folder
                + " holds no archive"
                + (Files.isDirectory(folder.resolve("archive"))
                    ? "; try " + folder.resolve("archive")
                    : ""));
      }
    } catch (IOException e) {
      throw new CommandException("cannot read " + folder, e);
    }
  }
}
