package dev.latido.schema;

import java.util.List;
import org.apache.avro.Schema;

/** The released forms of input schemas, which have gained fields since. */
final class EarlierSchemas {
  private EarlierSchemas() {}

  /** A record's schema as it was before it gained this field and those after it. */
  static Schema withoutLast(Schema record, String firstNewField) {
    List<Schema.Field> fields =
        record.getFields().subList(0, record.getField(firstNewField).pos()).stream()
            .map(field -> new Schema.Field(field, field.schema()))
            .toList();
    return Schema.createRecord(
        record.getName(), record.getDoc(), record.getNamespace(), false, fields);
  }
}
