package dev.latido.schema;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apiguardian.api.API;

/**
 * Avro single-object encoding of this project's records: the bytes C3 01, the schema's 64-bit
 * fingerprint, then the body.
 */
@API(status = API.Status.STABLE)
public final class SingleObject {
  public static final int HEADER_BYTES = 10;

  private static final Map<Long, Schema> SCHEMAS = new HashMap<>();
  private static final Map<Schema, byte[]> HEADERS = new ConcurrentHashMap<>();
  private static final Map<Schema, SpecificDatumReader<SpecificRecord>> READERS = new HashMap<>();
  private static final ThreadLocal<RecordWriter> WRITER =
      ThreadLocal.withInitial(RecordWriter::new);

  private static final Schema FIRST_PROFILE =
      EarlierSchemas.withoutLast(PatientProfile.getClassSchema(), "silent_after");

  static {
    for (Topic topic : Topic.values()) {
      topic.schema().ifPresent(schema -> register(schema, schema));
    }
    register(FIRST_PROFILE, PatientProfile.getClassSchema());
  }

  private SingleObject() {}

  private static void register(Schema schema, Schema readAs) {
    SCHEMAS.put(SchemaNormalization.parsingFingerprint64(schema), schema);
    READERS.put(schema, new SpecificDatumReader<>(schema, readAs));
  }

  /** Writes the oldest version of the schema that holds the record. */
  public static byte[] encode(SpecificRecord record) {
    boolean first = record instanceof PatientProfile profile && profile.getSilentAfter() == null;
    return first ? WRITER.get().write(FIRST_PROFILE, record) : encodeAny(record);
  }

  /** Encodes a record whose unions are all null first, and whose times are instants. */
  public static byte[] encodeAny(IndexedRecord record) {
    return WRITER.get().write(record.getSchema(), record);
  }

  /** Puts a schema's header before {@code bytes} from {@code from} on. */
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
      return requireNonNull(READERS.get(schema))
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] header(Schema schema) {
    return HEADERS.computeIfAbsent(
        schema,
        key ->
            ByteBuffer.allocate(HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(SchemaNormalization.parsingFingerprint64(key))
                .array());
  }

  /** Whether this is the schema of a built-in topic. */
  static boolean knows(Schema schema) {
    return READERS.containsKey(schema);
  }

  /** Decodes a record that this job wrote, or has checked before. */
  public static <T extends SpecificRecord> T decodeOwn(byte[] bytes, Class<T> type) {
    try {
      return decode(bytes, type);
    } catch (BadRecordException e) {
      throw new IllegalStateException("a record that was sound does not decode: " + e.detail(), e);
    }
  }
}
