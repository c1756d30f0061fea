package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.message.RecordJson;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.VitalsRecord;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What is kept of every patient. Ages are by Kafka's timestamps, never by a device's clock. */
final class Patient {
  private final String id;
  private final String lowerCaseId;
  private final AlertLog alerts = new AlertLog();
  private final VitalsRing trend = new VitalsRing();
  private @Nullable VitalsRecord vitals;
  private long vitalsMillis;
  private long alertMillis;

  /** How much longer than a streaming device this patient may send nothing. */
  private long patienceMillis;

  Patient(String id) {
    this.id = id;
    this.lowerCaseId = id.toLowerCase(Locale.ROOT);
  }

  String id() {
    return id;
  }

  AlertLog alerts() {
    return alerts;
  }

  boolean matches(String lowerCaseSearch) {
    return lowerCaseId.contains(lowerCaseSearch);
  }

  void add(VitalsRecord record, long publishedMillis) {
    vitals = record;
    vitalsMillis = publishedMillis;
    trend.add(record);
  }

  /** Returns whether the record was news. */
  boolean add(AlertRecord record, long publishedMillis) {
    alertMillis = Math.max(alertMillis, publishedMillis);
    return alerts.add(record, publishedMillis);
  }

  void expectWithin(long millis) {
    patienceMillis = millis;
  }

  boolean hasVitalsSince(long millis) {
    return vitalsMillis + patienceMillis >= millis;
  }

  boolean isStale(long freshSinceMillis) {
    return !hasVitalsSince(freshSinceMillis) || alerts.isOpen(AlertType.DEVICE_SILENT.name());
  }

  boolean hasLeft(long heardSinceMillis) {
    return alerts.open().isEmpty()
        && Math.max(vitalsMillis, alertMillis) + patienceMillis < heardSinceMillis;
  }

  ObjectNode json(long freshSinceMillis, Duration trendSpan) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("id", id)
        .put("stale", isStale(freshSinceMillis))
        .put("intermittent", patienceMillis > 0);
    if (vitals != null) {
      json.set("vitals", RecordJson.of(vitals).put("published_ms", vitalsMillis));
    }
    json.set("trend", trend.json(trendSpan));
    ArrayNode open = json.putArray("alerts");
    alerts.open().forEach(episode -> open.add(episode.json()));
    return json;
  }
}
