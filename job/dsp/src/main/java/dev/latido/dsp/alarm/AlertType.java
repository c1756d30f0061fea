package dev.latido.dsp.alarm;

import static dev.latido.dsp.alarm.Alert.Priority.HIGH;
import static dev.latido.dsp.alarm.Alert.Priority.LOW;
import static dev.latido.dsp.alarm.Alert.Priority.MEDIUM;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** What an alert is about. The names are published, and new ones go at the end. */
@API(status = API.Status.STABLE)
public enum AlertType {
  ASYSTOLE(HIGH, Kind.PHYSIOLOGICAL),
  EXTREME_BRADYCARDIA(HIGH, Kind.PHYSIOLOGICAL),
  EXTREME_TACHYCARDIA(HIGH, Kind.PHYSIOLOGICAL),
  VENTRICULAR_TACHYCARDIA(HIGH, Kind.PHYSIOLOGICAL),
  VENTRICULAR_FIBRILLATION(HIGH, Kind.PHYSIOLOGICAL),
  IRREGULAR_RHYTHM(LOW, Kind.PHYSIOLOGICAL),
  HEART_RATE_LOW(MEDIUM, Kind.PHYSIOLOGICAL),
  HEART_RATE_HIGH(MEDIUM, Kind.PHYSIOLOGICAL),
  BREATHING_RATE_LOW(MEDIUM, Kind.PHYSIOLOGICAL),
  BREATHING_RATE_HIGH(MEDIUM, Kind.PHYSIOLOGICAL),
  SPO2_LOW(MEDIUM, Kind.PHYSIOLOGICAL),
  PULSE_DEFICIT(MEDIUM, Kind.PHYSIOLOGICAL),
  LATE_POTENTIALS(LOW, Kind.PHYSIOLOGICAL),
  DEVICE_SILENT(MEDIUM, Kind.TECHNICAL),
  ECG_SENSOR_OFF(MEDIUM, Kind.TECHNICAL),
  PPG_SENSOR_OFF(LOW, Kind.TECHNICAL),
  ECG_POOR_SIGNAL(MEDIUM, Kind.TECHNICAL),
  PPG_POOR_SIGNAL(LOW, Kind.TECHNICAL),
  ECG_STREAM_STOPPED(MEDIUM, Kind.TECHNICAL),
  PPG_STREAM_STOPPED(LOW, Kind.TECHNICAL),
  ACCELEROMETER_STREAM_STOPPED(LOW, Kind.TECHNICAL),
  CLOCK_JUMP(LOW, Kind.TECHNICAL),
  WRONG_CLOCK(LOW, Kind.TECHNICAL),
  /** Stands for a type that an extension or a failure brings; {@link Alert#name} says which. */
  OTHER(LOW, Kind.TECHNICAL),
  DEVICE_NOT_WORN(MEDIUM, Kind.TECHNICAL),
  DEVICE_LEAD_OFF(MEDIUM, Kind.TECHNICAL),
  DEVICE_CHARGING(LOW, Kind.TECHNICAL),
  BATTERY_LOW(LOW, Kind.TECHNICAL),
  CHUNKS_REJECTED(MEDIUM, Kind.TECHNICAL),
  BAD_TIMESTAMPS(MEDIUM, Kind.TECHNICAL),
  OXIMETER_STREAM_STOPPED(LOW, Kind.TECHNICAL),
  SUPRAVENTRICULAR_RUN(LOW, Kind.PHYSIOLOGICAL),
  VENTRICULAR_BURDEN(LOW, Kind.PHYSIOLOGICAL),
  ECG_WRONG_UNIT(MEDIUM, Kind.TECHNICAL),
  PPG_LIGHTS_SWAPPED(LOW, Kind.TECHNICAL);

  private static final Map<String, AlertType> BY_NAME =
      Arrays.stream(values()).collect(Collectors.toMap(AlertType::name, type -> type));

  /** Whether the patient or the equipment needs attention. */
  public enum Kind {
    PHYSIOLOGICAL,
    TECHNICAL
  }

  private final Alert.Priority priority;
  private final Kind kind;

  AlertType(Alert.Priority priority, Kind kind) {
    this.priority = priority;
    this.kind = kind;
  }

  /** The constant of a published name, or {@link #OTHER}. */
  public static AlertType named(String name) {
    return BY_NAME.getOrDefault(name, OTHER);
  }

  AlertSpec spec() {
    return new AlertSpec(name(), priority, kind);
  }

  public Alert.Priority priority() {
    return priority;
  }

  public Kind kind() {
    return kind;
  }
}
