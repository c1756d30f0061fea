package dev.latido.cli.detectors;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.patient.DiscardingOutput;
import dev.latido.pipeline.patient.PatientSession;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.Micros;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The vitals and alerts that the whole job gives for a recording, run here without Flink. */
final class JobResults extends DiscardingOutput {
  /** A physiological alert. One that never clears ends at infinity. */
  record Raised(String type, String priority, double fromSeconds, double toSeconds) {}

  private final List<VitalsRecord> vitals = new ArrayList<>();
  private final Map<String, Raised> alerts = new LinkedHashMap<>();

  JobResults(Recording recording, LatidoSettings settings) {
    PatientSession session = new PatientSession(recording.patientId(), settings.session(false));
    long arrival = 1;
    try (Chunks chunks = recording.chunks()) {
      while (chunks.hasNext()) {
        SampleChunk chunk = chunks.next();
        arrival =
            Math.max(
                arrival,
                Math.round(
                    1e3
                        * (Chunks.startSeconds(chunk)
                            + Samples.count(chunk) / chunk.getSampleRateHz())));
        session.offer(Delivery.of(chunk, arrival), arrival - 1, this);
      }
    }
    session.offer(
        new Delivery(
            recording.patientId(),
            Topic.ECG,
            0,
            InputMessage.END_OF_RECORDING,
            arrival + 1,
            new byte[0]),
        arrival,
        this);
    session.advance(arrival + 1, this);
  }

  @Override
  public void result(OutputMessage message) {
    if (message.topicName().equals(Topic.VITALS.shortName())) {
      vitals.add(SingleObject.decodeOwn(message.value(), VitalsRecord.class));
    }
  }

  @Override
  public void alert(Alert alert, OutputMessage message) {
    AlertRecord record = SingleObject.decodeOwn(message.value(), AlertRecord.class);
    double seconds = Micros.of(record.getTime()) / 1e6;
    if (record.getKind().equals("PHYSIOLOGICAL")) {
      alerts.merge(
          record.getAlertId(),
          new Raised(record.getType(), record.getPriority(), seconds, Double.POSITIVE_INFINITY),
          (raised, cleared) ->
              new Raised(raised.type, raised.priority, raised.fromSeconds, seconds));
    }
  }

  List<Raised> alerts() {
    return List.copyOf(alerts.values());
  }

  /** The readings of one vital that were not withheld, by their time. */
  NavigableMap<Double, Double> readings(Function<VitalsRecord, @Nullable Double> vital) {
    NavigableMap<Double, Double> readings = new TreeMap<>();
    vitals.forEach(
        one ->
            Optional.ofNullable(vital.apply(one))
                .ifPresent(value -> readings.put(Micros.of(one.getTime()) / 1e6, value)));
    return readings;
  }
}
