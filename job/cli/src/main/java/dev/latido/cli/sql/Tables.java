package dev.latido.cli.sql;

import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.archive.ArchiveTable;
import dev.latido.pipeline.archive.DatePartition;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * Where a {@link Database} finds its tables, and what a day is there.
 *
 * @param queries gives the rows of each table, by its name
 * @param dayOf the date that a time {@code t} counts for, in SQL, as is {@code isNight}
 */
@API(status = API.Status.INTERNAL)
public record Tables(Map<String, String> queries, ZoneId zone, String dayOf, String isNight) {
  /** An archive's files as they are now, of the UTC dates from {@code first} to {@code last}. */
  public static Tables ofArchive(
      Path folder, LatidoSettings settings, LocalDate first, LocalDate last) throws IOException {
    ArchiveFolder archive = ArchiveFolder.at(folder);
    Map<String, String> queries = emptyTables(settings);
    for (String table : archive.tables()) {
      boolean lasting = table.equals(ArchiveTable.MEMBERSHIPS.name());
      List<String> files = new ArrayList<>();
      for (DatePartition partition : archive.partitions(table)) {
        if (!partition.date().isBefore(first) && (lasting || !partition.date().isAfter(last))) {
          partition.currentFiles().forEach(file -> files.add(SqlText.path(file.getPath())));
        }
      }
      if (!files.isEmpty()) {
        // Only an extension's schema can change, and matching by name opens every file.
        boolean byName = !lasting && Topic.named(table.replace('_', '-')).isEmpty();
        queries.put(
            table,
            "FROM read_parquet([%s], hive_partitioning = true, union_by_name = %s)"
                .formatted(String.join(",", files), byName));
      }
    }
    return new Tables(queries, settings.archive().zone(), "t::DATE", "hour(t) < 6");
  }

  /**
   * The files that {@code analyze} wrote. Each recording starts in 1970, and has no known night.
   */
  public static Tables ofAnalysis(Path folder, LatidoSettings settings) throws IOException {
    Map<String, String> queries = emptyTables(settings);
    for (ArchiveTable table : ArchiveTable.all(settings)) {
      Path file = folder.resolve(table.topic() + ".csv");
      if (Files.isRegularFile(file)) {
        queries.put(table.name(), ResultFileQuery.of(file, table.schema()));
      }
    }
    return new Tables(queries, ZoneId.of("UTC"), "t::DATE", "false");
  }

  /** The same, with all of a patient's time taken for one day. */
  public Tables asOneDay() {
    return new Tables(queries, zone, "DATE '1970-01-01'", isNight);
  }

  private static Map<String, String> emptyTables(LatidoSettings settings) {
    Map<String, String> queries = new TreeMap<>();
    for (ArchiveTable table : ArchiveTable.all(settings)) {
      queries.put(
          table.name(),
          table.schema().getFields().stream()
              .map(
                  field ->
                      "NULL::" + SqlText.type(field.schema()) + " AS " + SqlText.name(field.name()))
              .collect(Collectors.joining(", ", "SELECT ", ", NULL::DATE AS date WHERE false")));
    }
    return queries;
  }
}
