package dev.latido.schema;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryData;

/**
 * Writes this project's generated records. Avro's own datum writer looks up a conversion and a
 * union branch by name for each field; here every union is null first and then one type.
 */
final class RecordWriter {
  /** What it takes to write a value. Its parts are a record's fields, or an array's item. */
  private record Layout(Schema.Type type, boolean optional, Layout[] parts) {
    static Layout of(Schema declared) {
      boolean optional = declared.getType() == Schema.Type.UNION;
      Schema schema = optional ? declared.getTypes().get(1) : declared;
      List<Schema> parts =
          switch (schema.getType()) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case ARRAY -> List.of(schema.getElementType());
            default -> List.of();
          };
      return new Layout(
          schema.getType(), optional, parts.stream().map(Layout::of).toArray(Layout[]::new));
    }
  }

  /** A union's branch and the longest number. */
  private static final int MOST_SCALAR_BYTES = 11;

  private final IdentityHashMap<Schema, Layout> layouts = new IdentityHashMap<>();
  private byte[] bytes = new byte[1024];
  private int length;

  byte[] write(byte[] header, IndexedRecord record) {
    length = 0;
    append(header);
    fields(layouts.computeIfAbsent(record.getSchema(), Layout::of), record);
    return Arrays.copyOf(bytes, length);
  }

  private void fields(Layout layout, IndexedRecord record) {
    for (int i = 0; i < layout.parts.length; i++) {
      value(layout.parts[i], record.get(i));
    }
  }

  private void value(Layout layout, Object value) {
    makeRoom(MOST_SCALAR_BYTES);
    if (layout.optional) {
      // Branches 0 and 1, in Avro's zigzag code.
      bytes[length++] = (byte) (value == null ? 0 : 2);
      if (value == null) {
        return;
      }
    }
    switch (layout.type) {
      case RECORD -> fields(layout, (IndexedRecord) value);
      case ARRAY -> items(layout.parts[0], (List<?>) value);
      case STRING -> sized(((String) value).getBytes(StandardCharsets.UTF_8));
      case DOUBLE -> length += BinaryData.encodeDouble((Double) value, bytes, length);
      case FLOAT -> length += BinaryData.encodeFloat((Float) value, bytes, length);
      case LONG -> whole(value instanceof Instant time ? Micros.of(time) : (Long) value);
      case INT -> whole((Integer) value);
      case BOOLEAN -> length += BinaryData.encodeBoolean((Boolean) value, bytes, length);
      case ENUM -> whole(((Enum<?>) value).ordinal());
      case BYTES -> sized(remainderOf((ByteBuffer) value));
      default -> throw new IllegalArgumentException("cannot write a " + layout.type);
    }
  }

  /** One block of items, then the empty block that ends an array. */
  private void items(Layout item, List<?> items) {
    if (!items.isEmpty()) {
      whole(items.size());
      items.forEach(value -> value(item, value));
    }
    makeRoom(1);
    whole(0);
  }

  private void whole(long value) {
    length += BinaryData.encodeLong(value, bytes, length);
  }

  private void sized(byte[] value) {
    whole(value.length);
    append(value);
  }

  private void append(byte[] value) {
    makeRoom(value.length);
    System.arraycopy(value, 0, bytes, length, value.length);
    length += value.length;
  }

  private void makeRoom(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }

  private static byte[] remainderOf(ByteBuffer buffer) {
    byte[] remainder = new byte[buffer.remaining()];
    buffer.get(buffer.position(), remainder);
    return remainder;
  }
}
