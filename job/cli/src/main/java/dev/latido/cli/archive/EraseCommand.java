package dev.latido.cli.archive;

import static java.util.Objects.requireNonNullElse;

import dev.latido.cli.CommandException;
import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.connectors.result.SafeText;
import dev.latido.pipeline.archive.Erasure;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido archive erase}. */
@Command(name = "erase", description = "Removes one patient's rows from an archive, for good.")
final class EraseCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Option(
      names = {"--archive", "--to"},
      paramLabel = "DIR_OR_URI",
      description = "The archive (default: " + ArchiveLocation.USUAL + ").")
  private @Nullable String location;

  @Parameters(paramLabel = "PATIENT")
  private String patientId;

  @Override
  public Integer call() {
    if (patientId.isEmpty()) {
      throw new UsageException("the patient's id is empty");
    }
    String given =
        requireNonNullElse(
            location,
            requireNonNullElse(
                ((ArchiveCommand) spec.parent().userObject()).location, ArchiveLocation.USUAL));
    if (ArchiveLocation.local(given).isPresent()) {
      ArchiveLocation.requireArchive(ArchiveLocation.readable(given));
    }
    try {
      long rows = new Erasure(patientId).from(ArchiveLocation.of(given, common.settings()));
      spec.commandLine()
          .getOut()
          .println("erased " + rows + " rows of " + SafeText.forTerminal(patientId));
      return 0;
    } catch (IOException e) {
      throw new CommandException("some rows may be left in " + given, e);
    }
  }
}
