package dev.latido.schema;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Every topic, with the schema of its values. State stores its id, which never changes. */
@API(status = API.Status.STABLE)
public enum Topic {
  ECG(0, SampleChunk.getClassSchema()),
  PPG(1, SampleChunk.getClassSchema()),
  ACCELEROMETER(2, SampleChunk.getClassSchema()),
  PATIENTS(3, PatientProfile.getClassSchema()),
  BEATS(4, BeatRecord.getClassSchema()),
  PULSES(5, PulseRecord.getClassSchema()),
  PAIRS(6, PairRecord.getClassSchema()),
  VITALS(7, VitalsRecord.getClassSchema()),
  COHERENCE(8, CoherenceRecord.getClassSchema()),
  HRV(9, HrvRecord.getClassSchema()),
  LATE_POTENTIALS(10, LatePotentialRecord.getClassSchema()),
  ALERTS(11, AlertRecord.getClassSchema()),
  AGGREGATES(12, AggregateRecord.getClassSchema()),
  REJECTED(13, RejectedRecord.getClassSchema()),
  CLEANED_PPG(14, CleanedPpgRecord.getClassSchema()),
  FHIR(15, null),
  DEVICES(16, DeviceStatus.getClassSchema()),
  STATUS(17, StatusRecord.getClassSchema()),
  ACKNOWLEDGEMENTS(18, Acknowledgement.getClassSchema()),
  INCIDENTS(19, IncidentRecord.getClassSchema()),
  RHYTHM(20, RhythmRecord.getClassSchema());

  private static final Map<String, Topic> BY_NAME =
      Arrays.stream(values()).collect(Collectors.toMap(Topic::shortName, topic -> topic));
  private static final Map<Integer, Topic> BY_ID =
      Arrays.stream(values()).collect(Collectors.toMap(Topic::id, topic -> topic));

  private final int id;
  private final String shortName = name().toLowerCase(Locale.ROOT).replace('_', '-');

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes a generated class's schema.
  private final @Nullable Schema schema;

  Topic(int id, @Nullable Schema schema) {
    this.id = id;
    this.schema = schema;
  }

  public static Topic of(Modality modality) {
    return switch (modality) {
      case ECG -> ECG;
      case PPG -> PPG;
      case ACCELEROMETER -> ACCELEROMETER;
    };
  }

  public static Optional<Topic> named(String shortName) {
    return Optional.ofNullable(BY_NAME.get(shortName));
  }

  public static Topic withId(int id) {
    Topic topic = BY_ID.get(id);
    if (topic == null) {
      throw new IllegalArgumentException("no topic of this release has the id " + id);
    }
    return topic;
  }

  public int id() {
    return id;
  }

  public TopicSpec spec() {
    return new TopicSpec(shortName, isInput(), schema);
  }

  public static List<Topic> inputs() {
    return List.of(ECG, PPG, ACCELEROMETER, PATIENTS, DEVICES, ACKNOWLEDGEMENTS);
  }

  public boolean carriesChunks() {
    return SampleChunk.getClassSchema().equals(schema);
  }

  public boolean isInput() {
    return inputs().contains(this);
  }

  /** The name without the prefix, such as {@code late-potentials}. */
  public String shortName() {
    return shortName;
  }

  /** Empty for FHIR, whose values are JSON. */
  public Optional<Schema> schema() {
    return Optional.ofNullable(schema);
  }
}
