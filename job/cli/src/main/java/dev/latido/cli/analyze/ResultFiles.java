package dev.latido.cli.analyze;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.connectors.result.CsvTable;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.CleanedPpgRecord;
import dev.latido.schema.Micros;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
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

  private final Map<String, TopicSpec> specs = new HashMap<>();
  private final Map<String, RecordTable> tables = new HashMap<>();
  private final Map<String, Long> counts = new HashMap<>();
  private @Nullable CsvTable wave;
  private @Nullable Writer fhir;

  ResultFiles(OutputFolder folder, LatidoSettings settings) {
    for (TopicSpec topic : topics(settings)) {
      specs.put(topic.name(), topic);
      Schema schema = topic.schema();
      if (schema == null) {
        fhir = folder.writer(nameOf(topic));
      } else if (topic.equals(Topic.CLEANED_PPG.spec())) {
        wave = folder.table(nameOf(topic), "patient_id", "time_s", "value");
      } else {
        String first = Topic.named(topic.name()).map(LEADING::get).orElse("");
        tables.put(
            topic.name(),
            new RecordTable(folder, nameOf(topic), schema, List.of(first.split(" "))));
      }
    }
  }

  static List<TopicSpec> topics(LatidoSettings settings) {
    return settings.topics().stream()
        .filter(
            topic -> !topic.isInput() && !topic.isBackfill() && !topic.equals(Topic.STATUS.spec()))
        .filter(topic -> !topic.equals(Topic.FHIR.spec()) || settings.fhir().enabled())
        .filter(topic -> !topic.equals(Topic.CLEANED_PPG.spec()) || settings.ppg().publishCleaned())
        .toList();
  }

  static String nameOf(TopicSpec topic) {
    return topic.name() + (topic.schema() == null ? ".ndjson" : ".csv");
  }

  synchronized void write(OutputMessage message) throws IOException {
    counts.merge(message.topicName(), 1L, Long::sum);
    TopicSpec topic = requireNonNull(specs.get(message.topicName()));
    if (topic.schema() == null) {
      requireNonNull(fhir).write(new String(message.value(), StandardCharsets.UTF_8) + "\n");
      return;
    }
    try {
      IndexedRecord record = topic.decode(message.value());
      if (record instanceof CleanedPpgRecord stretch) {
        writeSamples(stretch, requireNonNull(wave));
      } else {
        requireNonNull(tables.get(topic.name())).write(record);
      }
    } catch (BadRecordException e) {
      throw new IllegalStateException("the job's own record does not decode: " + e.detail(), e);
    }
  }

  synchronized long count(Topic topic) {
    return counts.getOrDefault(topic.shortName(), 0L);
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
