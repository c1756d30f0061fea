package dev.latido.cli.analyze;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.connectors.result.CsvTable;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.CleanedPpgRecord;
import dev.latido.schema.Micros;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The result files of one analysis, one for each topic. */
final class ResultFiles {
  /** The contract's columns, where they are not the schema's first. */
  private static final Map<Topic, String> LEADING =
      Map.of(
          Topic.PAIRS,
          "patient_id beat_time_s pulse_time_s arrival_ms rr_ms pp_ms error_percent",
          Topic.VITALS,
          "patient_id time_s heart_rate_bpm ecg_rate_bpm pulse_rate_bpm spo2_percent breaths_per_min",
          Topic.LATE_POTENTIALS,
          "patient_id time_s filter verdict qrsd_ms las40_ms rms40_uv noise_uv beats");

  private final Map<Topic, RecordTable> tables = new EnumMap<>(Topic.class);
  private final long[] counts = new long[Topic.values().length];
  private @Nullable CsvTable wave;
  private @Nullable Writer fhir;

  ResultFiles(OutputFolder folder, LatidoSettings settings) {
    for (Topic topic : topics(settings)) {
      if (topic == Topic.FHIR) {
        fhir = folder.writer(nameOf(topic));
      } else if (topic == Topic.CLEANED_PPG) {
        wave = folder.table(nameOf(topic), "patient_id", "time_s", "value");
      } else {
        List<String> first = List.of(LEADING.getOrDefault(topic, "").split(" "));
        tables.put(
            topic, new RecordTable(folder, nameOf(topic), topic.schema().orElseThrow(), first));
      }
    }
  }

  static List<Topic> topics(LatidoSettings settings) {
    return Arrays.stream(Topic.values())
        .filter(topic -> !topic.isInput())
        .filter(topic -> topic != Topic.FHIR || settings.fhir().enabled())
        .filter(topic -> topic != Topic.CLEANED_PPG || settings.ppg().publishCleaned())
        .toList();
  }

  static String nameOf(Topic topic) {
    return topic.shortName() + (topic == Topic.FHIR ? ".ndjson" : ".csv");
  }

  synchronized void write(OutputMessage message) throws IOException {
    counts[message.topic().ordinal()]++;
    if (message.topic() == Topic.FHIR) {
      requireNonNull(fhir).write(new String(message.value(), StandardCharsets.UTF_8) + "\n");
      return;
    }
    try {
      SpecificRecord record = SingleObject.decode(message.value(), SpecificRecord.class);
      if (record instanceof CleanedPpgRecord stretch) {
        writeSamples(stretch, requireNonNull(wave));
      } else {
        requireNonNull(tables.get(message.topic())).write(record);
      }
    } catch (BadRecordException e) {
      throw new IllegalStateException("the job's own record does not decode: " + e.detail(), e);
    }
  }

  synchronized long count(Topic topic) {
    return counts[topic.ordinal()];
  }

  private static void writeSamples(CleanedPpgRecord stretch, CsvTable table) {
    double startSeconds = Micros.of(stretch.getTime()) / 1e6;
    for (int i = 0; i < stretch.getValues().size(); i++) {
      table
          .cell(stretch.getPatientId())
          .number(startSeconds + i / stretch.getSampleRateHz(), 6)
          .cell(stretch.getValues().get(i))
          .endRow();
    }
  }
}
