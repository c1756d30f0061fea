package dev.latido.schema;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/**
 * Avro single-object encoding of this project's records: the bytes C3 01, the schema's 64-bit
 * fingerprint, then the body.
 */
public final class SingleObject {
  public static final int HEADER_BYTES = 10;

  private static final Map<Long, Schema> SCHEMAS = new HashMap<>();
  private static final Map<Schema, byte[]> HEADERS = new HashMap<>();
  private static final Map<Schema, SpecificDatumReader<SpecificRecord>> READERS = new HashMap<>();
  private static final ThreadLocal<RecordWriter> WRITER =
      ThreadLocal.withInitial(RecordWriter::new);

  static {
    for (Topic topic : Topic.values()) {
      topic.schema().ifPresent(SingleObject::register);
    }
  }

  private SingleObject() {}

  private static void register(Schema schema) {
    long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    SCHEMAS.put(fingerprint, schema);
    HEADERS.put(schema, header.put((byte) 0xC3).put((byte) 1).putLong(fingerprint).array());
    READERS.put(schema, new SpecificDatumReader<>(schema));
  }

  public static byte[] encode(SpecificRecord record) {
    return WRITER.get().write(header(record.getSchema()), record);
  }

  /** Puts the header of one of this project's schemas before {@code bytes} from {@code from} on. */
  public static byte[] frame(Schema schema, byte[] bytes, int from) {
    byte[] framed = Arrays.copyOf(header(schema), HEADER_BYTES + bytes.length - from);
    System.arraycopy(bytes, from, framed, HEADER_BYTES, bytes.length - from);
    return framed;
  }

  /** Decodes one of this project's records from anywhere, checking each length before using it. */
  public static <T extends SpecificRecord> T decode(byte[] bytes, Class<T> type)
      throws BadRecordException {
    Schema schema = schemaOf(bytes);
    BodyCheck.verify(schema, bytes, HEADER_BYTES);
    SpecificRecord record = read(schema, bytes);
    if (!type.isInstance(record)) {
      throw new BadRecordException(
          RejectReason.WRONG_TOPIC,
          "expected a " + type.getSimpleName() + ", but the record is a " + schema.getName());
    }
    return type.cast(record);
  }

  /** Returns the schema that a record's header names. */
  public static Schema schemaOf(byte[] bytes) throws BadRecordException {
    if (bytes.length < HEADER_BYTES || bytes[0] != (byte) 0xC3 || bytes[1] != 1) {
      throw new BadRecordException(
          RejectReason.UNDECODABLE,
          "the value does not start with C3 01 and a fingerprint, as an Avro single object does");
    }
    long fingerprint = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
    Schema schema = SCHEMAS.get(fingerprint);
    if (schema == null) {
      throw new BadRecordException(
          RejectReason.UNKNOWN_SCHEMA,
          "no known schema has the fingerprint " + Long.toHexString(fingerprint));
    }
    return schema;
  }

  private static SpecificRecord read(Schema schema, byte[] bytes) {
    try {
      return known(READERS, schema)
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] header(Schema schema) {
    return known(HEADERS, schema);
  }

  private static <V> V known(Map<Schema, V> table, Schema schema) {
    V value = table.get(schema);
    if (value == null) {
      throw new IllegalArgumentException(schema.getFullName() + " is the schema of no topic");
    }
    return value;
  }
}
