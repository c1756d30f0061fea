package dev.latido.pipeline.archive;

import static java.util.Objects.requireNonNull;

import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.Micros;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apiguardian.api.API;

/**
 * One table of the archive: the records of a topic, and of its back-fill.
 *
 * @param topic without the prefix
 */
@API(status = API.Status.INTERNAL)
public record ArchiveTable(String topic, Schema schema) implements Serializable {
  static final String PATIENT_ID = "patient_id";

  /** The cohorts that a patient is in from a time on. */
  public static final ArchiveTable MEMBERSHIPS =
      new ArchiveTable(
          "memberships",
          SchemaBuilder.record("Membership")
              .namespace("dev.latido.archive")
              .fields()
              .requiredString(PATIENT_ID)
              .name("time")
              .type(LogicalTypes.timestampMicros().addToSchema(Schema.create(Schema.Type.LONG)))
              .noDefault()
              .name("cohorts")
              .type()
              .array()
              .items()
              .stringType()
              .noDefault()
              .endRecord());

  /** A rejected record is left out since it may hold anybody's data, which could not be erased. */
  private static final Set<Topic> NEVER_KEPT =
      Set.of(Topic.REJECTED, Topic.STATUS, Topic.CLEANED_PPG, Topic.FHIR);

  private static final Set<Topic> FOR_EACH_BEAT = Set.of(Topic.BEATS, Topic.PULSES, Topic.PAIRS);
  private static final Set<Topic> WITH_WAVEFORMS = Set.of(Topic.ALERTS, Topic.LATE_POTENTIALS);

  /** Every table that an archive may have. */
  public static List<ArchiveTable> all(LatidoSettings settings) {
    return Stream.concat(
            settings.topics().stream()
                .filter(topic -> !topic.isBackfill() && isResult(topic))
                .map(ArchiveTable::of),
            Stream.of(MEMBERSHIPS))
        .toList();
  }

  /** The topics whose records these settings keep. */
  public static List<TopicSpec> keptTopics(LatidoSettings settings) {
    return settings.topics().stream()
        .filter(
            topic ->
                isResult(topic)
                    && (settings.archive().beats() || !isAmong(liveName(topic), FOR_EACH_BEAT)))
        .toList();
  }

  public static ArchiveTable of(TopicSpec topic) {
    return new ArchiveTable(liveName(topic), requireNonNull(topic.schema()));
  }

  private static String liveName(TopicSpec topic) {
    return topic.isBackfill() ? topic.name().substring(TopicSpec.BACKFILL.length()) : topic.name();
  }

  private static boolean isResult(TopicSpec topic) {
    return !topic.isInput() && !isAmong(liveName(topic), NEVER_KEPT);
  }

  private static boolean isAmong(String topic, Set<Topic> some) {
    return Topic.named(topic).filter(some::contains).isPresent();
  }

  /** The name of its folder and of its view. */
  public String name() {
    return topic.replace('-', '_');
  }

  /** So many rows are sorted in memory, and are the least that a reader can skip. */
  public int rowsPerGroup() {
    return isAmong(topic, WITH_WAVEFORMS) ? 4096 : 131_072;
  }

  /** Empty for a cohort's row. */
  static String patientOf(GenericRecord row) {
    return Objects.toString(row.get(PATIENT_ID), "");
  }

  /** The row's first time. */
  static long microsOf(GenericRecord row) {
    for (Schema.Field field : row.getSchema().getFields()) {
      if (field.schema().getLogicalType() != null) {
        Object time = row.get(field.pos());
        return time instanceof Instant instant ? Micros.of(instant) : (Long) time;
      }
    }
    throw new IllegalArgumentException("a " + row.getSchema().getName() + " has no time");
  }
}
