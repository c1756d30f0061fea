package dev.latido.pipeline.archive;

import dev.latido.connectors.parquet.ParquetInput;
import dev.latido.connectors.parquet.ParquetOutput;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apiguardian.api.API;

/** Removes one patient's rows. Only the row groups that hold some are decoded and written again. */
@API(status = API.Status.INTERNAL)
public final class Erasure {
  /** A file that may not be read looks as if it had gone, so the tries must end. */
  private static final int MOST_VANISHED = 1000;

  private final String patientId;

  public Erasure(String patientId) {
    this.patientId = patientId;
  }

  /** Returns how many rows went. The job may be merging the same files meanwhile. */
  public long from(ArchiveFolder archive) throws IOException {
    long erased = 0;
    for (String table : archive.tables()) {
      for (DatePartition partition : archive.partitions(table)) {
        erased += from(partition);
      }
    }
    return erased;
  }

  private long from(DatePartition partition) throws IOException {
    long erased = 0;
    int vanished = 0;
    Set<String> clean = new HashSet<>();
    while (true) {
      partition.settle();
      List<Path> unchecked =
          partition.currentFiles().stream()
              .filter(file -> !clean.contains(file.getName()))
              .toList();
      if (unchecked.isEmpty()) {
        return erased;
      }
      for (Path file : unchecked) {
        try (ParquetInput input = new ParquetInput(file)) {
          Map<Integer, Long> rowsByGroup = find(input);
          if (rowsByGroup.isEmpty()) {
            clean.add(file.getName());
          } else if (partition.replace(
              List.of(file),
              (output, footer) -> copy(input, rowsByGroup.keySet(), partition, output, footer))) {
            erased += rowsByGroup.values().stream().mapToLong(rows -> rows).sum();
          }
        } catch (FileNotFoundException e) {
          // A merge has replaced the file, or deleted our draft. The next round sees what is left.
          if (++vanished > MOST_VANISHED) {
            throw e;
          }
        }
      }
    }
  }

  private Map<Integer, Long> find(ParquetInput input) throws IOException {
    Map<Integer, Long> rowsByGroup = new HashMap<>();
    for (int group = 0; group < input.groups(); group++) {
      if (input.mayHold(group, ArchiveTable.PATIENT_ID, patientId)) {
        for (Iterator<GenericRecord> rows = input.rows(group); rows.hasNext(); ) {
          if (isErased(rows.next())) {
            rowsByGroup.merge(group, 1L, Long::sum);
          }
        }
      }
    }
    return rowsByGroup;
  }

  private void copy(
      ParquetInput input,
      Set<Integer> filtered,
      DatePartition partition,
      ParquetOutput output,
      Map<String, String> footer)
      throws IOException {
    try (ParquetFileWriter writer =
        new ParquetFileWriter(
            output,
            input.columns(),
            ParquetFileWriter.Mode.CREATE,
            Compaction.LARGEST_BYTES,
            0,
            null,
            ParquetProperties.builder().build())) {
      writer.start();
      for (int group = 0; group < input.groups(); group++) {
        if (!filtered.contains(group)) {
          input.copy(group, writer);
          continue;
        }
        try (ParquetInput rest = new ParquetInput(othersOf(input, group, partition))) {
          for (int kept = 0; kept < rest.groups(); kept++) {
            rest.copy(kept, writer);
          }
        }
      }
      Map<String, String> entries = new HashMap<>(input.footer());
      entries.putAll(footer);
      writer.end(entries);
    }
  }

  private Path othersOf(ParquetInput input, int group, DatePartition partition) throws IOException {
    return partition.draft(
        (output, footer) -> {
          try (ParquetWriter<GenericRecord> writer =
              output.writer(input.schema(), Integer.MAX_VALUE, footer)) {
            for (Iterator<GenericRecord> rows = input.rows(group); rows.hasNext(); ) {
              GenericRecord row = rows.next();
              if (!isErased(row)) {
                writer.write(row);
              }
            }
          }
        },
        Map.of());
  }

  private boolean isErased(GenericRecord row) {
    return ArchiveTable.patientOf(row).equals(patientId);
  }
}
