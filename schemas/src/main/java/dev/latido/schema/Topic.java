package dev.latido.schema;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Every topic, with the schema of its values. State stores positions, so new ones go last. */
public enum Topic {
  ECG(SampleChunk.getClassSchema()),
  PPG(SampleChunk.getClassSchema()),
  ACCELEROMETER(SampleChunk.getClassSchema()),
  PATIENTS(PatientProfile.getClassSchema()),
  BEATS(BeatRecord.getClassSchema()),
  PULSES(PulseRecord.getClassSchema()),
  PAIRS(PairRecord.getClassSchema()),
  VITALS(VitalsRecord.getClassSchema()),
  COHERENCE(CoherenceRecord.getClassSchema()),
  HRV(HrvRecord.getClassSchema()),
  LATE_POTENTIALS(LatePotentialRecord.getClassSchema()),
  ALERTS(AlertRecord.getClassSchema()),
  AGGREGATES(AggregateRecord.getClassSchema()),
  REJECTED(RejectedRecord.getClassSchema()),
  CLEANED_PPG(CleanedPpgRecord.getClassSchema()),
  FHIR(null);

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes a generated class's schema.
  private final @Nullable Schema schema;

  Topic(@Nullable Schema schema) {
    this.schema = schema;
  }

  public static Topic of(Modality modality) {
    return switch (modality) {
      case ECG -> ECG;
      case PPG -> PPG;
      case ACCELEROMETER -> ACCELEROMETER;
    };
  }

  public static List<Topic> inputs() {
    return List.of(ECG, PPG, ACCELEROMETER, PATIENTS);
  }

  public boolean isInput() {
    return compareTo(PATIENTS) <= 0;
  }

  /** The name without the prefix, such as {@code late-potentials}. */
  public String shortName() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Empty for FHIR, whose values are JSON. */
  public Optional<Schema> schema() {
    return Optional.ofNullable(schema);
  }
}
