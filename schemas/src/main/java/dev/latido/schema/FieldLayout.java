package dev.latido.schema;

import java.util.List;
import org.apache.avro.Schema;

/**
 * What it takes to write a value. In this project's schemas every union is null first and then one
 * type.
 *
 * @param parts a record's fields, or an array's item
 */
record FieldLayout(Schema.Type type, boolean optional, FieldLayout[] parts) {
  static FieldLayout of(Schema declared) {
    boolean optional = declared.getType() == Schema.Type.UNION;
    Schema schema = optional ? declared.getTypes().get(1) : declared;
    List<Schema> parts =
        switch (schema.getType()) {
          case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
          case ARRAY -> List.of(schema.getElementType());
          default -> List.of();
        };
    return new FieldLayout(
        schema.getType(),
        optional,
        parts.stream().map(FieldLayout::of).toArray(FieldLayout[]::new));
  }
}
