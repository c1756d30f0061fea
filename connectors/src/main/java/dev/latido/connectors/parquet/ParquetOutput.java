package dev.latido.connectors.parquet;

import java.io.IOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.parquet.avro.AvroParquetWriter;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apiguardian.api.API;

/** A stream that takes one Parquet file. It stays open for its owner to close. */
@API(status = API.Status.INTERNAL)
public record ParquetOutput(FSDataOutputStream stream) implements OutputFile {
  /** Takes records whose times are longs, and ends a row group after each {@code rowsPerGroup}. */
  public ParquetWriter<GenericRecord> writer(
      Schema schema, int rowsPerGroup, Map<String, String> footer) throws IOException {
    return AvroParquetWriter.<GenericRecord>builder(this)
        .withConf(
            new PlainParquetConfiguration(Map.of("parquet.avro.write-old-list-structure", "false")))
        .withSchema(schema)
        .withDataModel(new GenericData())
        .withCodecFactory(new ZstdCodec())
        .withCompressionCodec(CompressionCodecName.ZSTD)
        .withRowGroupRowCountLimit(rowsPerGroup)
        .withSizeStatisticsEnabled(false)
        .withExtraMetaData(footer)
        .build();
  }

  @Override
  public PositionOutputStream create(long blockSize) {
    return new DelegatingPositionOutputStream(stream) {
      @Override
      public long getPos() throws IOException {
        return stream.getPos();
      }

      @Override
      public void close() throws IOException {
        stream.flush();
      }
    };
  }

  @Override
  public PositionOutputStream createOrOverwrite(long blockSize) {
    return create(blockSize);
  }

  @Override
  public boolean supportsBlockSize() {
    return false;
  }

  @Override
  public long defaultBlockSize() {
    return 0;
  }
}
