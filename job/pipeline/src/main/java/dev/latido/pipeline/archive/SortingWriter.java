package dev.latido.pipeline.archive;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.parquet.ParquetOutput;
import dev.latido.schema.SingleObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Writes one file of one table. Each row group is sorted by patient and time, so that files can be
 * merged into ones where a reader skips the other patients.
 */
@API(status = API.Status.INTERNAL)
public final class SortingWriter implements BulkWriter<ArchiveRow> {
  private final List<ArchiveTable> tables;
  private final FSDataOutputStream stream;
  private final List<ArchiveRow> waiting = new ArrayList<>();
  private @Nullable ArchiveTable table;
  private @Nullable ParquetWriter<GenericRecord> writer;

  /** The first row tells which of the tables it is. */
  public SortingWriter(List<ArchiveTable> tables, FSDataOutputStream stream) {
    this.tables = tables;
    this.stream = stream;
  }

  @Override
  public void addElement(ArchiveRow row) throws IOException {
    if (table == null) {
      table = tables.stream().filter(one -> one.name().equals(row.table())).findAny().orElseThrow();
      writer = new ParquetOutput(stream).writer(table.schema(), table.rowsPerGroup(), Map.of());
    }
    waiting.add(row);
    if (waiting.size() == table.rowsPerGroup()) {
      writeGroup();
    }
  }

  private void writeGroup() throws IOException {
    waiting.sort(
        Comparator.comparing(ArchiveRow::patientId).thenComparingLong(ArchiveRow::timeMicros));
    GenericDatumReader<GenericRecord> reader =
        new GenericDatumReader<>(requireNonNull(table).schema());
    for (ArchiveRow row : waiting) {
      int length = row.value().length - SingleObject.HEADER_BYTES;
      requireNonNull(writer)
          .write(
              reader.read(
                  null,
                  DecoderFactory.get()
                      .binaryDecoder(row.value(), SingleObject.HEADER_BYTES, length, null)));
    }
    waiting.clear();
  }

  /** A Parquet file can be read only once it is finished. */
  @Override
  public void flush() {}

  @Override
  public void finish() throws IOException {
    writeGroup();
    requireNonNull(writer).close();
  }
}
