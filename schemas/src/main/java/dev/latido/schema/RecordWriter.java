package dev.latido.schema;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/**
 * Writes this project's generated records. Avro's own datum writer looks up a conversion and a
 * union branch by name for each field; here every union is null first and then one type.
 */
final class RecordWriter {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);

  byte[] write(byte[] header, IndexedRecord record) {
    try {
      // Drops what a record that failed halfway left behind.
      encoder.flush();
      bytes.reset();
      encoder.writeFixed(header);
      value(record.getSchema(), record);
      encoder.flush();
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void value(Schema schema, Object value) throws IOException {
    switch (schema.getType()) {
      case RECORD -> fields(schema, (IndexedRecord) value);
      case ARRAY -> items(schema.getElementType(), (List<?>) value);
      case STRING -> encoder.writeString((String) value);
      case DOUBLE -> encoder.writeDouble((Double) value);
      case FLOAT -> encoder.writeFloat((Float) value);
      case LONG -> encoder.writeLong(value instanceof Instant t ? Micros.of(t) : (Long) value);
      case INT -> encoder.writeInt((Integer) value);
      case BOOLEAN -> encoder.writeBoolean((Boolean) value);
      case ENUM -> encoder.writeEnum(((Enum<?>) value).ordinal());
      case BYTES -> encoder.writeBytes((ByteBuffer) value);
      default -> throw new IllegalArgumentException("cannot write a " + schema.getType());
    }
  }

  private void fields(Schema schema, IndexedRecord record) throws IOException {
    List<Schema.Field> fields = schema.getFields();
    for (int i = 0; i < fields.size(); i++) {
      Schema type = fields.get(i).schema();
      Object value = record.get(i);
      if (type.getType() != Schema.Type.UNION) {
        value(type, value);
      } else if (value == null) {
        encoder.writeIndex(0);
      } else {
        encoder.writeIndex(1);
        value(type.getTypes().get(1), value);
      }
    }
  }

  private void items(Schema schema, List<?> items) throws IOException {
    encoder.writeArrayStart();
    encoder.setItemCount(items.size());
    for (Object item : items) {
      encoder.startItem();
      value(schema, item);
    }
    encoder.writeArrayEnd();
  }
}
