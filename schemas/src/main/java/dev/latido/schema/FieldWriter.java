package dev.latido.schema;

import static java.util.Objects.requireNonNull;

import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Writes a flat record as a single object, field by field. Each field is checked against the
 * schema. A number that is not finite is null where the schema allows.
 *
 * @deprecated build the generated record, and give it to {@link SingleObject#encode}
 */
@Deprecated
public final class FieldWriter {

  private final Schema schema;
  private final FieldLayout[] fields;
  private final PrimitiveOutput out = new PrimitiveOutput();
  private int next;

  private FieldWriter(Schema schema) {
    this.schema = schema;
    out.start(SingleObject.header(schema));
    fields = FieldLayout.of(schema).parts();
  }

  /** Begins a record of a topic. */
  public static FieldWriter start(Topic topic) {
    return new FieldWriter(topic.schema().orElseThrow());
  }

  public FieldWriter text(@Nullable String value) {
    if (open(Schema.Type.STRING, value != null)) {
      out.text(requireNonNull(value, "a required text is null"));
    }
    return this;
  }

  public FieldWriter number(double value) {
    if (open(Schema.Type.DOUBLE, Double.isFinite(value))) {
      out.float64(value);
    }
    return this;
  }

  public FieldWriter single(double value) {
    if (open(Schema.Type.FLOAT, Float.isFinite((float) value))) {
      out.float32((float) value);
    }
    return this;
  }

  /** A timestamp, some seconds after an epoch. */
  public FieldWriter time(long epochMicros, double seconds) {
    if (open(Schema.Type.LONG, Double.isFinite(seconds))) {
      out.whole(Micros.after(epochMicros, seconds));
    }
    return this;
  }

  public byte[] finish() {
    if (next < fields.length) {
      throw misfit("was not written");
    }
    return out.finish();
  }

  /** Moves to the next field, and returns whether a value must follow. */
  private boolean open(Schema.Type type, boolean present) {
    FieldLayout field = fields[next];
    if (field.type() != type) {
      throw misfit("is no " + type.getName());
    }
    if (field.optional()) {
      out.presence(present);
    }
    next++;
    return present || !field.optional();
  }

  private IllegalArgumentException misfit(String problem) {
    return new IllegalArgumentException(
        schema.getName() + "." + schema.getFields().get(next).name() + " " + problem);
  }
}
