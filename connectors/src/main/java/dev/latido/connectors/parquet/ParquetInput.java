package dev.latido.connectors.parquet;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.Path;
import org.apache.parquet.avro.AvroReadSupport;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.statistics.BinaryStatistics;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apiguardian.api.API;

/**
 * A file that {@link ParquetOutput} wrote, open for reading a row group at a time. Parquet's own
 * file reader cannot be loaded without Hadoop.
 */
@API(status = API.Status.INTERNAL)
public final class ParquetInput implements Closeable {
  private static final String AVRO_SCHEMA = "parquet.avro.schema";

  /** A file ends with its footer's length and a mark of four bytes. */
  private static final int TAIL_BYTES = 8;

  private final Path path;
  private final SeekableInputStream stream;
  private final ParquetMetadata metadata;

  public ParquetInput(Path path) throws IOException {
    this.path = path;
    long length = path.getFileSystem().getFileStatus(path).getLen();
    stream = seekable(path.getFileSystem().open(path));
    try {
      ByteBuffer tail =
          ByteBuffer.wrap(read(length - TAIL_BYTES, TAIL_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
      int size = tail.getInt();
      if (!tail.equals(ByteBuffer.wrap(ParquetFileWriter.MAGIC)) || size < 0 || size > length) {
        throw new IOException("it has no footer");
      }
      metadata =
          new ParquetMetadataConverter()
              .readParquetMetadata(
                  new ByteArrayInputStream(read(length - TAIL_BYTES - size, size)),
                  ParquetMetadataConverter.NO_FILTER);
    } catch (IOException | RuntimeException e) {
      stream.close();
      throw new IOException(path + " is no whole Parquet file", e);
    }
  }

  public Map<String, String> footer() {
    return metadata.getFileMetaData().getKeyValueMetaData();
  }

  public Schema schema() throws IOException {
    String text = footer().get(AVRO_SCHEMA);
    if (text == null) {
      throw new IOException(path + " was written by another program");
    }
    return new Schema.Parser().parse(text);
  }

  public MessageType columns() {
    return metadata.getFileMetaData().getSchema();
  }

  public int groups() {
    return metadata.getBlocks().size();
  }

  /** False if the group's statistics show that a column of text never has this value. */
  public boolean mayHold(int group, String column, String value) {
    Binary sought = Binary.fromString(value);
    for (ColumnChunkMetaData chunk : metadata.getBlocks().get(group).getColumns()) {
      if (chunk.getPath().toDotString().equals(column)
          && (Object) chunk.getStatistics() instanceof BinaryStatistics range
          && range.hasNonNullValue()) {
        return range.compareMinToValue(sought) <= 0 && range.compareMaxToValue(sought) >= 0;
      }
    }
    return true;
  }

  /** Reads the group's compressed pages now, and decodes its rows as they are asked for. */
  public Iterator<GenericRecord> rows(int group) throws IOException {
    BlockMetaData block = metadata.getBlocks().get(group);
    Map<ColumnPath, PageReader> chunks = new HashMap<>();
    for (ColumnChunkMetaData chunk : block.getColumns()) {
      if (chunk.getCodec() != CompressionCodecName.ZSTD) {
        throw new IOException(path + " was written by another program");
      }
      chunks.put(
          chunk.getPath(),
          new ChunkPages(
              chunk, read(chunk.getStartingPos(), Math.toIntExact(chunk.getTotalSize()))));
    }
    ParquetConfiguration configuration = new PlainParquetConfiguration();
    AvroReadSupport<GenericRecord> avro = new AvroReadSupport<>(new GenericData());
    RecordReader<GenericRecord> rows =
        new ColumnIOFactory()
            .getColumnIO(columns())
            .getRecordReader(
                new GroupPages(chunks, block.getRowCount()),
                avro.prepareForRead(
                    configuration,
                    footer(),
                    columns(),
                    avro.init(configuration, footer(), columns())));
    return LongStream.range(0, block.getRowCount()).mapToObj(row -> rows.read()).iterator();
  }

  /** Copies a group without decoding it. */
  public void copy(int group, ParquetFileWriter target) throws IOException {
    target.appendRowGroup(stream, metadata.getBlocks().get(group), false);
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    stream.seek(position);
    stream.readFully(bytes);
    return bytes;
  }

  private static SeekableInputStream seekable(FSDataInputStream stream) {
    return new DelegatingSeekableInputStream(stream) {
      @Override
      public long getPos() throws IOException {
        return stream.getPos();
      }

      @Override
      public void seek(long position) throws IOException {
        stream.seek(position);
      }
    };
  }

  private record GroupPages(Map<ColumnPath, PageReader> chunks, long rows)
      implements PageReadStore {
    @Override
    public PageReader getPageReader(ColumnDescriptor column) {
      return requireNonNull(chunks.get(ColumnPath.get(column.getPath())));
    }

    @Override
    public long getRowCount() {
      return rows;
    }
  }
}
