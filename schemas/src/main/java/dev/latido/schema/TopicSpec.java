package dev.latido.schema;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Any topic: one of {@link Topic}, or one that an extension adds.
 *
 * @param name without the prefix
 * @param schema null where the values are JSON
 */
@API(status = API.Status.INTERNAL)
public record TopicSpec(String name, boolean isInput, @Nullable Schema schema)
    implements Serializable {
  /** Goes before the name of the topic for the results of signal that came after later signal. */
  public static final String BACKFILL = "backfill.";

  private static final GenericData WITH_INSTANTS = new GenericData();

  static {
    WITH_INSTANTS.addLogicalTypeConversion(new TimeConversions.TimestampMicrosConversion());
  }

  /** The topics that every job has. */
  public static List<TopicSpec> builtIn() {
    List<TopicSpec> topics = new ArrayList<>();
    Arrays.stream(Topic.values()).map(Topic::spec).forEach(topics::add);
    Arrays.stream(Topic.values())
        .filter(
            topic ->
                !topic.isInput()
                    && !Set.of(
                            Topic.ALERTS,
                            Topic.AGGREGATES,
                            Topic.REJECTED,
                            Topic.STATUS,
                            Topic.INCIDENTS)
                        .contains(topic))
        .forEach(topic -> topics.add(topic.spec().backfill()));
    return topics;
  }

  /** The topic for the same results from back-fill. */
  public TopicSpec backfill() {
    return new TopicSpec(BACKFILL + name, false, schema);
  }

  public boolean isBackfill() {
    return name.startsWith(BACKFILL);
  }

  /** Decodes a single object of this topic. A built-in schema gives its generated class. */
  public IndexedRecord decode(byte[] value) throws BadRecordException {
    Schema own = requireNonNull(schema);
    if (SingleObject.knows(own)) {
      return SingleObject.decode(value, SpecificRecord.class);
    }
    byte[] header = SingleObject.header(own);
    if (!Arrays.equals(header, Arrays.copyOf(value, header.length))) {
      throw new BadRecordException(
          RejectReason.UNKNOWN_SCHEMA, "the value is no single object of " + own.getName());
    }
    BodyCheck.verify(own, value, header.length);
    try {
      return new GenericDatumReader<IndexedRecord>(own, own, WITH_INSTANTS)
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(value, header.length, value.length - header.length, null));
    } catch (IOException e) {
      throw BoundedInput.undecodable(e);
    }
  }
}
