package dev.latido.pipeline.aggregate;

import dev.latido.schema.VitalsRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The vitals that are aggregated. */
enum Vital {
  HEART_RATE("heart_rate_bpm"),
  ECG_RATE("ecg_rate_bpm"),
  PULSE_RATE("pulse_rate_bpm"),
  SPO2("spo2_percent"),
  BREATHING("breaths_per_min");

  static final List<Vital> ALL = List.of(values());

  private final String field;
  private final int position;

  Vital(String field) {
    this.field = field;
    this.position = VitalsRecord.getClassSchema().getField(field).pos();
  }

  /** Its name in both the vitals and the aggregates. */
  String field() {
    return field;
  }

  @Nullable Double in(VitalsRecord vitals) {
    return (Double) vitals.get(position);
  }
}
