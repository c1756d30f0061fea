package dev.latido.connectors.recording.export;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.text.Column;
import dev.latido.connectors.recording.text.Layout;
import dev.latido.connectors.recording.text.TextSource;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * The text files of OpenSignals (BITalino and biosignalsplux), which describe themselves in JSON.
 */
public final class OpenSignals {
  /** Millivolts at the electrodes over the converter's range: its supply over the sensor's gain. */
  private static final double BITALINO_ECG_SPAN_MILLIVOLTS = 3300.0 / 1100;

  private static final double PLUX_ECG_SPAN_MILLIVOLTS = 3000.0 / 1019;

  private OpenSignals() {}

  public static boolean wrote(Layout layout) {
    return layout.preamble().stream()
        .limit(5)
        .anyMatch(line -> line.contains("OpenSignals Text File Format"));
  }

  public static Source open(String name, Layout layout, ReadOptions options) {
    List<JsonNode> devices = devices(layout);
    JsonNode first = devices.get(0);
    double rateHz = first.path("sampling rate").asDouble();
    List<Column> columns = new ArrayList<>();
    for (JsonNode device : devices) {
      if (!(rateHz > 0 && Double.isFinite(rateHz))
          || device.path("sampling rate").asDouble() != rateHz
          || !device.path("column").isArray()) {
        throw malformed(
            layout, "it must give each device's \"column\" names and one \"sampling rate\"");
      }
      for (int index = 0; index < device.path("column").size(); index++) {
        columns.add(column(device, index));
      }
    }
    if (columns.isEmpty() || columns.size() > Limits.MAX_CHANNELS) {
      throw malformed(layout, "it must name 1 to " + Limits.MAX_CHANNELS + " columns");
    }
    boolean bitsByColumn = first.path("resolution").size() == first.path("column").size();
    long modulus =
        !columns.get(0).name().equals("nSeq")
            ? 0
            : 1L
                << Math.min(
                    32, Math.max(1, bitsByColumn ? first.path("resolution").path(0).asInt() : 32));
    TextSource source =
        new TextSource(
            name,
            layout.with(columns, 0),
            new TextSource.Stated("OpenSignals", rateHz, modulus),
            options);
    String startedAt = (first.path("date").asText() + " " + first.path("time").asText()).strip();
    return new ExportSource(
        name,
        List.of(new ExportSource.Member(source, 0)),
        List.of(),
        startedAt.isEmpty() ? null : startedAt);
  }

  private static Column column(JsonNode device, int index) {
    int analogue = index - (device.path("column").size() - device.path("sensor").size());
    String name = device.path("column").path(index).asText();
    String sensor = device.path("sensor").path(analogue).asText().toUpperCase(Locale.ROOT);
    Column plain = new Column(name, "");
    if (analogue < 0) {
      return plain.as(new Role.Ignored("digital"));
    }
    if (sensor.startsWith("BVP") || sensor.startsWith("PPG")) {
      return plain.as(new Role.Wave(Modality.PPG, "PPG"));
    }
    if (!sensor.startsWith("ECG")) {
      boolean motion = sensor.startsWith("ACC") || sensor.startsWith("XYZ");
      return plain.as(
          new Role.Ignored(
              motion
                  ? "uncalibrated acceleration; give --channel and --unit"
                  : "sensor " + sensor));
    }
    JsonNode resolution = device.path("resolution");
    int bits =
        resolution
            .path(resolution.size() == device.path("column").size() ? index : analogue)
            .asInt();
    Role role = new Role.Wave(Modality.ECG, "ECG");
    if (device.path("convertedValues").asInt() == 1 || bits < 1 || bits > 32) {
      return plain.as(role);
    }
    double span =
        device.path("device").asText().contains("bitalino")
            ? BITALINO_ECG_SPAN_MILLIVOLTS
            : PLUX_ECG_SPAN_MILLIVOLTS;
    return new Column(name, "mV", role, new Calibration(span / (1L << bits), -span / 2));
  }

  /** The devices, in the order of their columns. */
  private static List<JsonNode> devices(Layout layout) {
    String json =
        layout.preamble().stream().filter(line -> line.contains("{")).findFirst().orElse("{}");
    List<JsonNode> devices = new ArrayList<>();
    try {
      new ObjectMapper().readTree(json.substring(json.indexOf('{'))).forEach(devices::add);
    } catch (JsonProcessingException failure) {
      throw malformed(layout, "it is not JSON");
    }
    if (devices.isEmpty()) {
      throw malformed(layout, "it names no device");
    }
    devices.sort(Comparator.comparing(device -> device.path("position").asInt()));
    return devices;
  }

  private static RecordingException malformed(Layout layout, String cause) {
    return RecordingException.atLine(
        layout.file().name(), 2, "the OpenSignals header is malformed: " + cause);
  }
}
