package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.IncidentRecord;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The ward's open incidents, and the latest that have closed. A repeated record changes nothing.
 */
final class Incidents {
  private record Entry(IncidentRecord record, long publishedMillis) {}

  private static final int MOST_CLOSED = 2000;
  private static final int MOST_LISTED = 50;

  private static final Comparator<Entry> MOST_URGENT_FIRST =
      Comparator.comparingInt((Entry entry) -> -urgencyOf(entry.record))
          .thenComparingLong(entry -> -entry.publishedMillis);

  private final Map<String, Map<String, Entry>> openByPatient = new HashMap<>();
  private final Map<String, Entry> closed = new LinkedHashMap<>();

  void add(IncidentRecord record, long publishedMillis) {
    Map<String, Entry> open =
        openByPatient.computeIfAbsent(record.getPatientId(), id -> new HashMap<>());
    Entry known = open.getOrDefault(record.getIncidentId(), closed.get(record.getIncidentId()));
    if (known == null || known.record.getSequence() < record.getSequence()) {
      open.remove(record.getIncidentId());
      closed.remove(record.getIncidentId());
      (record.getState().equals("CLOSED") ? closed : open)
          .put(record.getIncidentId(), new Entry(record, publishedMillis));
    }
    if (open.isEmpty()) {
      openByPatient.remove(record.getPatientId());
    }
    if (closed.size() > MOST_CLOSED) {
      closed.remove(closed.keySet().iterator().next());
    }
  }

  /** The patient's most urgent incident that waits for a person. */
  Optional<IncidentRecord> calling(String patientId) {
    return of(patientId).map(Entry::record).filter(IncidentRecord::getCalling).findFirst();
  }

  ArrayNode json(String patientId) {
    return json(of(patientId));
  }

  /** Those that wait for a person, most urgent first, and then the others from the latest back. */
  ArrayNode latest(Predicate<String> ofPatient) {
    Stream<Entry> all =
        Stream.concat(
            openByPatient.values().stream().flatMap(open -> open.values().stream()),
            closed.values().stream());
    return json(
        all.filter(entry -> ofPatient.test(entry.record.getPatientId()))
            .sorted(MOST_URGENT_FIRST)
            .limit(MOST_LISTED));
  }

  /** On the scale of an alert's urgency; 0 once nobody is wanted. */
  static int urgencyOf(IncidentRecord record) {
    return record.getCalling() ? AlertHistory.urgencyOf(record.getPriority(), record.getKind()) : 0;
  }

  private Stream<Entry> of(String patientId) {
    return openByPatient.getOrDefault(patientId, Map.of()).values().stream()
        .sorted(MOST_URGENT_FIRST);
  }

  private static ArrayNode json(Stream<Entry> entries) {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    entries.forEach(
        entry -> json.add(RecordJson.of(entry.record).put("published_ms", entry.publishedMillis)));
    return json;
  }
}
