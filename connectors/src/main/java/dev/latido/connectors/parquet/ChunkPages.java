package dev.latido.connectors.parquet;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/** The pages of one column of one row group, each decompressed when it is wanted. */
final class ChunkPages implements PageReader {
  private static final ParquetMetadataConverter CONVERTER = new ParquetMetadataConverter();

  private final ColumnChunkMetaData chunk;
  private final ByteArrayInputStream bytes;

  ChunkPages(ColumnChunkMetaData chunk, byte[] bytes) {
    this.chunk = chunk;
    this.bytes = new ByteArrayInputStream(bytes);
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getValueCount();
  }

  /** It is asked for once, before any other page. */
  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    bytes.mark(0);
    PageHeader header = header();
    if (!header.isSetDictionary_page_header()) {
      bytes.reset();
      return null;
    }
    return new DictionaryPage(
        contents(header),
        header.getDictionary_page_header().getNum_values(),
        CONVERTER.getEncoding(header.getDictionary_page_header().getEncoding()));
  }

  @Override
  public @Nullable DataPage readPage() {
    if (bytes.available() == 0) {
      return null;
    }
    PageHeader header = header();
    DataPageHeader data =
        requireNonNull(header.getData_page_header(), "a page is not of version 1");
    return new DataPageV1(
        contents(header),
        data.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        CONVERTER.getEncoding(data.getRepetition_level_encoding()),
        CONVERTER.getEncoding(data.getDefinition_level_encoding()),
        CONVERTER.getEncoding(data.getEncoding()));
  }

  private PageHeader header() {
    try {
      return Util.readPageHeader(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private BytesInput contents(PageHeader header) {
    byte[] compressed = new byte[header.getCompressed_page_size()];
    bytes.readNBytes(compressed, 0, compressed.length);
    CRC32 check = new CRC32();
    check.update(compressed);
    if (header.isSetCrc() && header.getCrc() != (int) check.getValue()) {
      throw new UncheckedIOException(
          new IOException("a page of " + chunk.getPath() + " is damaged"));
    }
    return BytesInput.from(Zstd.decompress(compressed, header.getUncompressed_page_size()));
  }
}
