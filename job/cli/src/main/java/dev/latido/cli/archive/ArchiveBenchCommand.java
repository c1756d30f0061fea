package dev.latido.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.latido.cli.CommandException;
import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.sql.Answers;
import dev.latido.cli.sql.Database;
import dev.latido.cli.sql.Tables;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido archive bench}. */
@Command(
    name = "bench",
    description = "Generates a fleet's day, and measures its size and the summaries' speed.")
final class ArchiveBenchCommand implements Callable<Integer> {
  private static final int RUNS = 3;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Option(names = "--patients", paramLabel = "N", description = "By default ${DEFAULT-VALUE}.")
  private int patients = 1000;

  @Parameters(
      paramLabel = "DIR",
      description = "A new folder gets the day. Run it again on that folder to measure.")
  private Path folder;

  @Override
  public Integer call() throws IOException, SQLException {
    if (patients < 1 || patients > 100_000) {
      throw new UsageException("--patients must be from 1 to 100000");
    }
    LatidoSettings settings = common.settings();
    // Two processes, so that generating has no part in the memory that is measured.
    if (Files.exists(folder)) {
      ArchiveLocation.requireArchive(folder);
      measure(settings);
    } else {
      new GeneratedDay(ArchiveFolder.at(folder), settings, patients).write();
      spec.commandLine()
          .getErr()
          .println("latido: the day is written; run the same command again to measure");
    }
    return 0;
  }

  private void measure(LatidoSettings settings) throws IOException, SQLException {
    long start = System.nanoTime();
    JsonNode vitals =
        ask(settings, "SELECT count(*) AS n, max(patient_id) AS last FROM vitals", List.of())
            .get(0);
    print("first_query_ms", (System.nanoTime() - start) / 1_000_000);
    long bytes;
    try (Stream<Path> files = Files.walk(folder.resolve("vitals"))) {
      bytes = files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
    print("vitals_rows", vitals.get("n"));
    print("vitals_bytes_per_row", Math.round(10.0 * bytes / vitals.get("n").asLong()) / 10.0);
    print(
        "patient_day_ms",
        medianMillis(
            settings,
            "FROM patient_days WHERE patient_id = ?",
            List.of(vitals.get("last").asText())));
    print("cohort_days_ms", medianMillis(settings, "FROM cohort_days", List.of()));
    Path status = Path.of("/proc/self/status");
    if (Files.exists(status)) {
      Files.readAllLines(status).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .forEach(
              line -> print("peak_memory_mb", Long.parseLong(line.replaceAll("\\D", "")) / 1024));
    }
  }

  private long medianMillis(LatidoSettings settings, String sql, List<?> parameters)
      throws IOException, SQLException {
    long[] millis = new long[RUNS];
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      if (ask(settings, sql, parameters).isEmpty()) {
        throw new CommandException("there is no row " + sql);
      }
      millis[run] = (System.nanoTime() - start) / 1_000_000;
    }
    Arrays.sort(millis);
    return millis[RUNS / 2];
  }

  /** As the dashboard does, it lists the files and opens a new database each time. */
  private ArrayNode ask(LatidoSettings settings, String sql, List<?> parameters)
      throws IOException, SQLException {
    try (Database database =
        new Database(Tables.ofArchive(folder, settings, LocalDate.MIN, LocalDate.MAX))) {
      return database.query(sql, parameters, Answers::toJson).orElseThrow();
    }
  }

  private void print(String name, Object value) {
    spec.commandLine().getOut().printf("%-24s %s%n", name, value);
  }
}
