package dev.latido.pipeline.incident;

import java.util.List;
import org.apiguardian.api.API;

/** Which alert types belong together, and which of them is graver. */
@API(status = API.Status.INTERNAL)
public final class AlertFamily {
  /** Each begins with its gravest. */
  private static final List<List<String>> FAMILIES =
      List.of(
          List.of("ASYSTOLE", "EXTREME_BRADYCARDIA", "HEART_RATE_LOW"),
          List.of(
              "VENTRICULAR_FIBRILLATION",
              "VENTRICULAR_TACHYCARDIA",
              "EXTREME_TACHYCARDIA",
              "HEART_RATE_HIGH",
              "SUPRAVENTRICULAR_RUN"),
          List.of("SPO2_LOW", "BREATHING_RATE_LOW", "BREATHING_RATE_HIGH"),
          List.of("PULSE_DEFICIT", "IRREGULAR_RHYTHM", "VENTRICULAR_BURDEN"),
          List.of(
              "DEVICE_SILENT",
              "DEVICE_NOT_WORN",
              "DEVICE_LEAD_OFF",
              "ECG_STREAM_STOPPED",
              "ECG_SENSOR_OFF",
              "ECG_POOR_SIGNAL",
              "DEVICE_CHARGING",
              "OXIMETER_STREAM_STOPPED",
              "PPG_STREAM_STOPPED",
              "PPG_SENSOR_OFF",
              "PPG_POOR_SIGNAL",
              "ACCELEROMETER_STREAM_STOPPED"),
          List.of(
              "CHUNKS_REJECTED",
              "ECG_WRONG_UNIT",
              "BAD_TIMESTAMPS",
              "PPG_LIGHTS_SWAPPED",
              "WRONG_CLOCK",
              "CLOCK_JUMP"));

  private AlertFamily() {}

  /** A type that is in no family is one by itself. */
  static List<String> of(String type) {
    return FAMILIES.stream()
        .filter(family -> family.contains(type))
        .findAny()
        .orElse(List.of(type));
  }

  /** 0 for the gravest of its family. */
  public static int mildness(String type) {
    return of(type).indexOf(type);
  }
}
