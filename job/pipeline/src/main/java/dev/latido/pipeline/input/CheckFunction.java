package dev.latido.pipeline.input;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.kafka.Framing;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.alarm.RuleSet;
import dev.latido.dsp.extension.Extensions;
import dev.latido.pipeline.state.OutputSerializer;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkDecoder;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Decodes and checks each record before the shuffle, and rejects what cannot be used. */
public final class CheckFunction extends ProcessFunction<InputMessage, Delivery> {
  public static final OutputTag<OutputMessage> REJECTED =
      new OutputTag<>("rejected", new OutputSerializer().type());

  private static final long serialVersionUID = 1;
  private static final byte[] NO_VALUE = new byte[0];

  private final KafkaCluster cluster;
  private final AlarmSettings alarms;
  private final Map<String, String> extensions;
  private transient RuleSet rules;
  private transient Framing framing;
  private transient Rejections rejections;
  private transient Map<Topic, Counter> records;

  public CheckFunction(KafkaCluster cluster, AlarmSettings alarms) {
    this(cluster, alarms, Map.of());
  }

  /** For a job whose extensions have these settings. */
  public CheckFunction(KafkaCluster cluster, AlarmSettings alarms, Map<String, String> extensions) {
    this.extensions = extensions;
    this.cluster = cluster;
    this.alarms = alarms;
  }

  @Override
  public void open(OpenContext context) {
    MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup("latido");
    framing = new Framing(cluster);
    rejections = new Rejections(cluster.topicPrefix(), metrics);
    rules = Extensions.of(alarms, extensions).rules();
    records = new EnumMap<>(Topic.class);
    for (Topic topic : Topic.inputs()) {
      records.put(topic, metrics.addGroup("topic", topic.shortName()).counter("records"));
    }
  }

  @Override
  public void processElement(InputMessage message, Context context, Collector<Delivery> out) {
    if (message.tellsOfOutage()) {
      KeyGroupKeys.ALL.forEach(key -> out.collect(deliver(message, key, NO_VALUE)));
      return;
    }
    Delivery delivery;
    try {
      delivery = check(message);
    } catch (BadRecordException e) {
      String patientId = keyText(message);
      context.output(REJECTED, rejections.of(message, patientId, e.reason(), e.detail()));
      if (patientId != null && !patientId.isBlank() && message.topic().carriesChunks()) {
        out.collect(deliver(message, patientId, NO_VALUE));
      }
      return;
    }
    out.collect(delivery);
  }

  private Delivery check(InputMessage message) throws BadRecordException {
    boolean endsRecording = message.offset() == InputMessage.END_OF_RECORDING;
    requireNonNull(records.get(message.topic())).inc(endsRecording ? 0 : 1);
    byte[] framed = message.value();
    if (framed == null) {
      String patientId = keyText(message);
      if (patientId == null || !(endsRecording || message.topic() == Topic.PATIENTS)) {
        throw new BadRecordException(RejectReason.UNDECODABLE, "the record has no value");
      }
      return deliver(message, patientId, NO_VALUE);
    }
    byte[] value = framing.toSingleObject(message.topic(), framed);
    String patientId =
        switch (message.topic()) {
          case PATIENTS -> checkProfile(value);
          case DEVICES -> checkStatus(value);
          case ACKNOWLEDGEMENTS -> checkAcknowledgement(value);
          default -> checkChunk(message.topic(), value);
        };
    byte[] key = message.key();
    // Without its patient's key a record may be in any partition, and compaction misses a profile.
    if (key == null
        ? message.topic() == Topic.PATIENTS
        : !Arrays.equals(key, patientId.getBytes(StandardCharsets.UTF_8))) {
      throw new BadRecordException(
          RejectReason.BAD_ID, "the Kafka key must be the record's patient_id, as UTF-8");
    }
    return deliver(message, patientId, value);
  }

  private static String checkChunk(Topic topic, byte[] value) throws BadRecordException {
    SampleChunk chunk = ChunkDecoder.decode(value);
    if (Topic.of(chunk.getModality()) != topic) {
      throw new BadRecordException(
          RejectReason.WRONG_TOPIC,
          "a chunk of " + chunk.getModality() + " is on the " + topic.shortName() + " topic");
    }
    ChunkLimits.check(chunk);
    return chunk.getPatientId();
  }

  private static String checkStatus(byte[] value) throws BadRecordException {
    DeviceStatus status = SingleObject.decode(value, DeviceStatus.class);
    ChunkLimits.check(status);
    return status.getPatientId();
  }

  private static String checkAcknowledgement(byte[] value) throws BadRecordException {
    Acknowledgement given = SingleObject.decode(value, Acknowledgement.class);
    ChunkLimits.check(given);
    return given.getPatientId();
  }

  private String checkProfile(byte[] value) throws BadRecordException {
    Profile.check(value, rules);
    return SingleObject.decode(value, PatientProfile.class).getPatientId();
  }

  private static Delivery deliver(InputMessage message, String patientId, byte[] value) {
    return new Delivery(
        patientId,
        message.topic(),
        message.partition(),
        message.offset(),
        message.arrivalMillis(),
        value);
  }

  private static @Nullable String keyText(InputMessage message) {
    byte[] key = message.key();
    return key == null || key.length == 0 || key.length > ChunkLimits.LONGEST_ID_BYTES
        ? null
        : new String(key, StandardCharsets.UTF_8);
  }
}
