package dev.latido.pipeline.archive;

import dev.latido.connectors.parquet.ParquetInput;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apiguardian.api.API;

/** Merges a partition's small files into ones that are sorted by patient and time throughout. */
@API(status = API.Status.INTERNAL)
public final class Compaction {
  /** A merge holds its input in memory, compressed. */
  public static final long LARGEST_BYTES = 64L << 20;

  private static final long SMALL_BYTES = LARGEST_BYTES / 4;
  private static final int FEWEST_FILES = 8;
  private static final int MOST_FILES = 64;

  /** A merge must make its largest file this many times larger, so a row is rewritten seldom. */
  private static final int LEAST_GROWTH = 4;

  /** After this long without a new file, whatever is small is merged. */
  private static final Duration QUIET_AFTER = Duration.ofHours(1);

  private Compaction() {}

  /** Merges until nothing is worth it. */
  public static void run(DatePartition partition, Instant now) throws IOException {
    while (!Thread.currentThread().isInterrupted() && mergeSome(partition, now)) {}
  }

  private static boolean mergeSome(DatePartition partition, Instant now) throws IOException {
    List<FileStatus> files = partition.settle();
    boolean quiet =
        files.stream()
            .allMatch(file -> file.getModificationTime() < now.minus(QUIET_AFTER).toEpochMilli());
    List<FileStatus> small =
        files.stream()
            .filter(file -> file.getLen() < SMALL_BYTES)
            .sorted(Comparator.comparingLong(FileStatus::getLen))
            .toList();
    if (small.size() < 2) {
      return false;
    }
    // An extension's measure may change its fields, and each file has one schema.
    Map<Schema, List<FileStatus>> alike = new LinkedHashMap<>();
    for (FileStatus file : small.subList(0, Math.min(small.size(), MOST_FILES))) {
      try (ParquetInput input = new ParquetInput(file.getPath())) {
        alike.computeIfAbsent(input.schema(), schema -> new ArrayList<>()).add(file);
      }
    }
    for (Map.Entry<Schema, List<FileStatus>> kind : alike.entrySet()) {
      List<Path> chosen = choose(kind.getValue(), quiet);
      if (!chosen.isEmpty()) {
        ArchiveTable table = new ArchiveTable(partition.table().replace('_', '-'), kind.getKey());
        return partition.replace(
            chosen,
            (output, footer) -> {
              try (ParquetWriter<GenericRecord> writer =
                  output.writer(table.schema(), table.rowsPerGroup(), footer)) {
                merge(chosen, writer);
              }
            });
      }
    }
    return false;
  }

  /** The most of the smallest files that are worth merging. */
  private static List<Path> choose(List<FileStatus> ascending, boolean quiet) {
    long bytes = 0;
    int best = 0;
    for (int count = 1; count <= ascending.size(); count++) {
      long largest = ascending.get(count - 1).getLen();
      bytes += largest;
      if (bytes > LARGEST_BYTES) {
        best = count - 1;
        break;
      }
      if (quiet ? count >= 2 : count >= FEWEST_FILES && bytes >= LEAST_GROWTH * largest) {
        best = count;
      }
    }
    return ascending.subList(0, best).stream().map(FileStatus::getPath).toList();
  }

  private record Head(
      String patientId, long micros, GenericRecord row, Iterator<GenericRecord> rest) {}

  private static void merge(List<Path> files, ParquetWriter<GenericRecord> writer)
      throws IOException {
    PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparing(Head::patientId).thenComparingLong(Head::micros));
    for (Path file : files) {
      try (ParquetInput input = new ParquetInput(file)) {
        for (int group = 0; group < input.groups(); group++) {
          advance(input.rows(group), heads);
        }
      }
    }
    for (Head head = heads.poll(); head != null; head = heads.poll()) {
      writer.write(head.row);
      advance(head.rest, heads);
    }
  }

  private static void advance(Iterator<GenericRecord> rows, PriorityQueue<Head> heads) {
    if (rows.hasNext()) {
      GenericRecord row = rows.next();
      heads.add(new Head(ArchiveTable.patientOf(row), ArchiveTable.microsOf(row), row, rows));
    }
  }
}
