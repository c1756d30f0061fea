package dev.latido.schema;

import java.io.IOException;
import org.apache.avro.Schema;

/**
 * Walks an Avro body without building it. Avro's readers allocate whatever length a record claims,
 * so a body from outside passes here before it is given to them.
 */
public final class BodyCheck {
  private static final int DEEPEST = 32;

  private final BoundedInput in;

  /** Values such as null take no bytes, so their number is bounded apart. */
  private long valuesLeft;

  private BodyCheck(byte[] bytes, int from) {
    in = new BoundedInput(bytes, from);
    valuesLeft = 4L * bytes.length + 1024;
  }

  /** Refuses bytes that are not exactly one value of {@code schema}. */
  public static void verify(Schema schema, byte[] bytes, int from) throws BadRecordException {
    BodyCheck check = new BodyCheck(bytes, from);
    try {
      check.skip(schema, 0);
      check.in.requireEnd();
    } catch (IOException e) {
      throw BoundedInput.undecodable(e);
    }
  }

  private void skip(Schema schema, int depth) throws IOException {
    if (--valuesLeft < 0 || depth > DEEPEST) {
      throw new IOException("it holds too many values, or nests them too deeply");
    }
    switch (schema.getType()) {
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          skip(field.schema(), depth + 1);
        }
      }
      case ARRAY, MAP -> skipItems(schema, depth + 1);
      case UNION -> skip(schema.getTypes().get(in.index(schema.getTypes().size())), depth + 1);
      case ENUM -> in.index(schema.getEnumSymbols().size());
      case STRING, BYTES -> in.skip(in.length());
      case FIXED -> in.skip(schema.getFixedSize());
      case INT -> in.int32();
      case LONG -> in.int64();
      case BOOLEAN -> in.skip(1);
      case FLOAT -> in.skip(4);
      case DOUBLE -> in.skip(8);
      case NULL -> {}
    }
  }

  private void skipItems(Schema schema, int depth) throws IOException {
    boolean map = schema.getType() == Schema.Type.MAP;
    for (int count = in.blockCount(); count > 0; count = in.blockCount()) {
      for (int i = 0; i < count; i++) {
        if (map) {
          in.skip(in.length());
        }
        skip(map ? schema.getValueType() : schema.getElementType(), depth);
      }
    }
  }
}
