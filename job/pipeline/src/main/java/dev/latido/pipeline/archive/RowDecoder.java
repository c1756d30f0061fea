package dev.latido.pipeline.archive;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.kafka.Framing;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.alarm.RuleSet;
import dev.latido.pipeline.input.Profile;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.metrics.Counter;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a row of each result, and a membership of each profile. What is neither is skipped. */
final class RowDecoder implements KafkaRecordDeserializationSchema<ArchiveRow> {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(RowDecoder.class);

  private final LatidoSettings settings;
  private transient @Nullable Opened opened;

  private record Opened(
      Map<String, TopicSpec> topics, Framing framing, RuleSet rules, Counter skipped) {}

  RowDecoder(LatidoSettings settings) {
    this.settings = settings;
  }

  @Override
  public void open(DeserializationSchema.InitializationContext context) {
    KafkaCluster cluster = settings.kafka().cluster();
    opened =
        new Opened(
            settings.topics().stream().collect(Collectors.toMap(cluster::nameOf, topic -> topic)),
            new Framing(cluster),
            settings.analysis().installed().rules(),
            context.getMetricGroup().addGroup("latido").counter("skipped"));
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<ArchiveRow> out)
      throws IOException {
    Opened with = requireNonNull(opened);
    // A checkpoint may hold the partitions of an extension that has been removed since.
    TopicSpec topic = with.topics.get(record.topic());
    if (topic == null) {
      return;
    }
    try {
      out.collect(topic.isInput() ? membership(record, with) : result(record, topic, with.framing));
    } catch (BadRecordException e) {
      with.skipped.inc();
      LOG.warn(
          "not archived: {} partition {} offset {}: {}",
          record.topic(),
          record.partition(),
          record.offset(),
          SafeText.forTerminal(e.detail()));
    }
  }

  private static ArchiveRow result(
      ConsumerRecord<byte[], byte[]> record, TopicSpec topic, Framing framing)
      throws BadRecordException {
    if (record.value() == null) {
      throw new BadRecordException(RejectReason.UNDECODABLE, "the record has no value");
    }
    byte[] value = framing.toSingleObject(topic, record.value());
    GenericRecord decoded = (GenericRecord) topic.decode(value);
    if (!decoded.getSchema().getFullName().equals(requireNonNull(topic.schema()).getFullName())) {
      throw new BadRecordException(
          RejectReason.WRONG_TOPIC, "the value is a " + decoded.getSchema().getName());
    }
    Instant published =
        Instant.ofEpochMilli(Math.min(record.timestamp(), System.currentTimeMillis()));
    return ArchiveRow.of(ArchiveTable.of(topic), decoded, value, published);
  }

  private static ArchiveRow membership(ConsumerRecord<byte[], byte[]> record, Opened with)
      throws BadRecordException, IOException {
    String key = record.key() == null ? "" : new String(record.key(), StandardCharsets.UTF_8);
    if (key.isEmpty() || record.key().length > ChunkLimits.LONGEST_ID_BYTES) {
      throw new BadRecordException(RejectReason.BAD_ID, "the Kafka key is no patient's id");
    }
    List<String> cohorts = List.of();
    if (record.value() != null) {
      byte[] value = with.framing.toSingleObject(Topic.PATIENTS, record.value());
      Profile.check(value, with.rules);
      PatientProfile profile = SingleObject.decode(value, PatientProfile.class);
      if (!profile.getPatientId().equals(key)) {
        throw new BadRecordException(RejectReason.BAD_ID, "the Kafka key is not the patient_id");
      }
      cohorts = profile.getCohorts();
    }
    return MembershipRenewal.row(key, Instant.ofEpochMilli(record.timestamp()), cohorts);
  }

  @Override
  public TypeInformation<ArchiveRow> getProducedType() {
    return new ArchiveRowSerializer().type();
  }
}
