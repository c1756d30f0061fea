package dev.latido.pipeline.output;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.patient.Measurement;
import dev.latido.dsp.settings.SettingException;
import dev.latido.schema.SingleObject;
import dev.latido.schema.TopicSpec;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.JsonProperties;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Publishes an extension's Java record as Avro. The schema has {@code patient_id}, {@code time},
 * and then a field for each component but {@code timeSeconds}, named in snake case.
 */
@API(status = API.Status.INTERNAL)
public final class MeasureRecords {
  private static final Schema NULL = Schema.create(Schema.Type.NULL);

  private static final ClassValue<MeasureRecords> OF_TYPE =
      new ClassValue<>() {
        @Override
        protected MeasureRecords computeValue(Class<?> type) {
          return new MeasureRecords(type);
        }
      };

  private final List<Method> accessors = new ArrayList<>();
  private final Schema schema;

  private MeasureRecords(Class<?> type) {
    if (!type.isRecord()) {
      throw new SettingException(
          "a measure's result must be a record, but " + type.getName() + " is not");
    }
    List<Schema.Field> fields = new ArrayList<>();
    fields.add(new Schema.Field("patient_id", Schema.create(Schema.Type.STRING)));
    fields.add(
        new Schema.Field(
            "time", LogicalTypes.timestampMicros().addToSchema(Schema.create(Schema.Type.LONG))));
    for (RecordComponent component : type.getRecordComponents()) {
      if (!component.getName().equals("timeSeconds")) {
        fields.add(field(component));
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        accessors.add(accessor);
      }
    }
    schema = Schema.createRecord(type.getSimpleName(), null, type.getPackageName(), false, fields);
  }

  private static Schema.Field field(RecordComponent component) {
    String name = component.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    Class<?> type = component.getType();
    Map<Class<?>, Schema.Type> required =
        Map.of(
            int.class,
            Schema.Type.INT,
            long.class,
            Schema.Type.LONG,
            boolean.class,
            Schema.Type.BOOLEAN);
    boolean optional =
        type == double.class || type == Integer.class || type == String.class || type.isEnum();
    if (!(optional || required.containsKey(type))
        || name.equals("patient_id")
        || name.equals("time")) {
      throw new SettingException(
          "%s.%s cannot be published; a component is a double, int, Integer, long, boolean, String or enum, and is not called patientId or time"
              .formatted(component.getDeclaringRecord().getName(), component.getName()));
    }
    if (!optional) {
      return new Schema.Field(name, Schema.create(required.get(type)));
    }
    Schema.Type number = type == double.class ? Schema.Type.DOUBLE : Schema.Type.INT;
    Schema value =
        Schema.create(type == String.class || type.isEnum() ? Schema.Type.STRING : number);
    return new Schema.Field(name, Schema.createUnion(NULL, value), null, JsonProperties.NULL_VALUE);
  }

  public static TopicSpec topic(MeasureDefinition measure) {
    return new TopicSpec(measure.topic(), false, OF_TYPE.get(measure.result()).schema);
  }

  /** Stamps a measurement by the clock of the stream that it read. */
  public static OutputMessage of(Measurement measurement, String patientId, long epochMicros) {
    MeasureRecords type = OF_TYPE.get(measurement.value().getClass());
    GenericData.Record record = new GenericData.Record(type.schema);
    record.put(0, patientId);
    record.put(1, Fields.time(epochMicros, measurement.timeSeconds()));
    for (int i = 0; i < type.accessors.size(); i++) {
      record.put(2 + i, value(type.accessors.get(i), measurement.value()));
    }
    return new OutputMessage(measurement.topic(), patientId, SingleObject.encodeAny(record));
  }

  private static @Nullable Object value(Method accessor, Object record) {
    try {
      Object value = accessor.invoke(record);
      if (value instanceof Double number) {
        return Double.isFinite(number) ? number : null;
      }
      return value instanceof Enum<?> constant ? constant.name() : value;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + accessor, e);
    }
  }
}
