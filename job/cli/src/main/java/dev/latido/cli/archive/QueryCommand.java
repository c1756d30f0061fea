package dev.latido.cli.archive;

import dev.latido.cli.CommandException;
import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.sql.Answers;
import dev.latido.cli.sql.Database;
import dev.latido.cli.sql.Tables;
import dev.latido.connectors.result.CsvTable;
import dev.latido.connectors.result.SafeText;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido query}. */
@API(status = API.Status.INTERNAL)
@Command(
    name = "query",
    description = "Answers SQL over an archive or the files of analyze, as CSV.")
public final class QueryCommand implements Callable<Integer> {
  /** The job may merge files between our listing and our reading them. */
  private static final int MOST_TRIES = 5;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Option(
      names = "--archive",
      paramLabel = "DIR",
      description = "An archive, or a folder that analyze wrote (default: ${DEFAULT-VALUE}).")
  private String location = ArchiveLocation.USUAL;

  @Option(
      names = "--since",
      paramLabel = "DATE",
      description = "Open no file from before this day, such as 2027-01-31. It only saves time.")
  private @Nullable LocalDate since;

  @Parameters(paramLabel = "SQL", description = "In DuckDB's dialect; SHOW TABLES lists the views.")
  private String sql;

  private boolean printed;

  @Override
  public Integer call() {
    LatidoSettings settings = common.settings();
    Path folder = ArchiveLocation.readable(location);
    if (sql.isBlank()) {
      throw new UsageException("the SQL is empty; try \"SHOW TABLES\"");
    }
    for (int tries = 1; ; tries++) {
      try {
        answer(tables(folder, settings));
        return 0;
      } catch (IOException e) {
        throw new UsageException("cannot read " + folder + ": " + SafeText.cause(e));
      } catch (SQLException e) {
        if (printed || tries == MOST_TRIES || !Database.lostAFile(e)) {
          throw new UsageException(
              (printed ? "the answer is incomplete: " : "")
                  + String.valueOf(e.getMessage())
                      .replaceFirst("(?s)\\s*\nLINE \\d+:.*", "")
                      .replaceAll("\\s*\n\\s*", " "));
        }
      }
    }
  }

  private Tables tables(Path folder, LatidoSettings settings) throws IOException {
    if (Files.isRegularFile(folder.resolve("vitals.csv"))) {
      return Tables.ofAnalysis(folder, settings);
    }
    ArchiveLocation.requireArchive(folder);
    // A day of another zone begins on the date before in UTC.
    return Tables.ofArchive(
        folder, settings, since == null ? LocalDate.MIN : since.minusDays(1), LocalDate.MAX);
  }

  private void answer(Tables tables) throws SQLException {
    Writer keptOpen =
        new FilterWriter(spec.commandLine().getOut()) {
          @Override
          public void close() throws IOException {
            flush();
          }
        };
    try (Database database = new Database(tables)) {
      database.query(
          sql,
          List.of(),
          rows -> {
            printed = true;
            try (CsvTable table = new CsvTable(keptOpen, Answers.columns(rows))) {
              return Answers.toCsv(rows, table, tables.zone());
            } catch (IOException e) {
              throw new CommandException("cannot print the answer", e);
            }
          });
    }
  }
}
