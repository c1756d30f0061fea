package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Drives one patient's session with hand-fed time, and keeps what comes out. */
class Bench implements PatientOutput {
  final List<OutputMessage> messages = new ArrayList<>();
  final List<RejectReason> rejections = new ArrayList<>();
  final List<RuntimeException> failures = new ArrayList<>();
  final List<IncidentRecord> incidents = new ArrayList<>();
  boolean mayFail;
  int duplicates;
  int gaps;
  PatientSession session;
  private SessionSettings settings;

  Bench(Map<String, String> values) {
    settings = LatidoSettings.of(values).session(true);
    session = new PatientSession("p", settings);
  }

  /** Reads everything in order of arrival, and lets every stream end. */
  static Bench run(Sender sender) {
    return new Bench(Map.of()).read(sender.deliveries(), -1).idle(10);
  }

  /** Reads in this order, with the latest watermark that is true, and may restore once. */
  Bench read(List<Delivery> order, int restoreAt) {
    long[] watermarks = new long[order.size() + 1];
    watermarks[order.size()] =
        order.stream().mapToLong(Delivery::arrivalMillis).max().orElseThrow();
    for (int i = order.size() - 1; i >= 0; i--) {
      watermarks[i] = Math.min(watermarks[i + 1], order.get(i).arrivalMillis() - 1);
    }
    for (int i = 0; i < order.size(); i++) {
      if (i == restoreAt) {
        restore(settings);
      }
      session.advance(watermarks[i], this);
      session.offer(order.get(i), watermarks[i], this);
    }
    lastMillis = watermarks[order.size()];
    return this;
  }

  private long lastMillis;

  Bench idle(double seconds) {
    lastMillis += Math.round(1e3 * seconds);
    session.advance(lastMillis, this);
    return this;
  }

  void restore(SessionSettings newSettings) {
    settings = newSettings;
    session = StateIo.restore(StateIo.save(session), new PatientSession("p", settings));
  }

  <T extends SpecificRecord> List<T> records(Topic topic, Class<T> type) {
    return records(topic.spec(), type);
  }

  <T extends SpecificRecord> List<T> records(TopicSpec topic, Class<T> type) {
    List<T> records = new ArrayList<>();
    for (OutputMessage message : messages) {
      try {
        if (message.topicName().equals(topic.name())) {
          records.add(SingleObject.decode(message.value(), type));
        }
      } catch (BadRecordException e) {
        throw new AssertionError(e);
      }
    }
    return records;
  }

  List<AlertRecord> alerts(String type) {
    return records(Topic.ALERTS, AlertRecord.class).stream()
        .filter(alert -> alert.getType().equals(type))
        .toList();
  }

  /** The times of a topic's beats. */
  double[] beatTimes(TopicSpec topic) {
    return records(topic, BeatRecord.class).stream()
        .mapToDouble(beat -> Sender.seconds(beat.getTime()))
        .toArray();
  }

  /** When alerts of a type were raised and cleared. */
  double[] times(String type) {
    return alerts(type).stream().mapToDouble(alert -> Sender.seconds(alert.getTime())).toArray();
  }

  List<String> raised() {
    return records(Topic.ALERTS, AlertRecord.class).stream()
        .filter(alert -> alert.getState().equals("RAISED"))
        .map(AlertRecord::getType)
        .toList();
  }

  /** Such as {@code ASYSTOLE RAISED 19.0}, for every alert. */
  List<String> log() {
    return records(Topic.ALERTS, AlertRecord.class).stream()
        .map(a -> a.getType() + " " + a.getState() + " " + Sender.seconds(a.getTime()))
        .toList();
  }

  /** Every topic's records in order, readable and to the last bit. */
  Map<Topic, List<String>> published() {
    Map<Topic, List<String>> all = new EnumMap<>(Topic.class);
    for (Topic topic : Topic.values()) {
      List<SpecificRecord> both = records(topic, SpecificRecord.class);
      both.addAll(records(topic.spec().backfill(), SpecificRecord.class));
      for (SpecificRecord record : both) {
        String bytes = HexFormat.of().formatHex(SingleObject.encode(record));
        all.computeIfAbsent(topic, key -> new ArrayList<>())
            .add("%.400s %s".formatted(record, bytes.hashCode()));
      }
    }
    return all;
  }

  @Override
  public void result(OutputMessage message) {
    messages.add(message);
  }

  @Override
  public void alert(Alert alert, OutputMessage message) {
    messages.add(message);
  }

  @Override
  public void incident(OutputMessage message) {
    incidents.add(SingleObject.decodeOwn(message.value(), IncidentRecord.class));
  }

  @Override
  public void cohort(CohortWindow change) {}

  @Override
  public void failed(RuntimeException cause) {
    if (!mayFail) {
      throw new AssertionError("a stage failed", cause);
    }
    failures.add(cause);
  }

  @Override
  public void rejected(Delivery delivery, RejectReason reason, String detail) {
    rejections.add(reason);
  }

  @Override
  public void duplicate() {
    duplicates++;
  }

  @Override
  public void gap() {
    gaps++;
  }
}
