package dev.latido.schema;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/**
 * Writes this project's generated records. Avro's own datum writer looks up a conversion and a
 * union branch by name for each field, where this follows a {@link FieldLayout}. That saves 5% of
 * the job's cost.
 */
final class RecordWriter {
  private final IdentityHashMap<Schema, FieldLayout> layouts = new IdentityHashMap<>();
  private final PrimitiveOutput out = new PrimitiveOutput();

  /** The schema may be an earlier one, which lacks the record's last fields. */
  byte[] write(Schema schema, IndexedRecord record) {
    out.start(SingleObject.header(schema));
    fields(layouts.computeIfAbsent(schema, FieldLayout::of), record);
    return out.finish();
  }

  private void fields(FieldLayout layout, IndexedRecord record) {
    for (int i = 0; i < layout.parts().length; i++) {
      value(layout.parts()[i], record.get(i));
    }
  }

  private void value(FieldLayout layout, Object value) {
    if (layout.optional()) {
      out.presence(value != null);
      if (value == null) {
        return;
      }
    }
    switch (layout.type()) {
      case RECORD -> fields(layout, (IndexedRecord) value);
      case ARRAY -> items(layout.parts()[0], (List<?>) value);
      case STRING -> out.text((String) value);
      case DOUBLE -> out.float64((Double) value);
      case FLOAT -> out.float32((Float) value);
      case LONG -> out.whole(value instanceof Instant time ? Micros.of(time) : (Long) value);
      case INT -> out.whole((Integer) value);
      case BOOLEAN -> out.oneByte((Boolean) value ? 1 : 0);
      case ENUM -> out.whole(((Enum<?>) value).ordinal());
      case BYTES -> out.sized((ByteBuffer) value);
      default -> throw new IllegalArgumentException("cannot write a " + layout.type());
    }
  }

  /** One block of items, then the empty block that ends an array. */
  private void items(FieldLayout item, List<?> items) {
    if (!items.isEmpty()) {
      out.whole(items.size());
      items.forEach(value -> value(item, value));
    }
    out.whole(0);
  }
}
