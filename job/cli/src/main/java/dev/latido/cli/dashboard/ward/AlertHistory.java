package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.AlertRecord;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One alert, from its raising to its clearing.
 *
 * @param alert the first record that was seen of it, without its waveforms
 * @param publishedMillis that record's Kafka timestamp
 * @param cleared by device time; null while it is open
 */
record AlertHistory(AlertRecord alert, long publishedMillis, @Nullable Instant cleared) {
  static final Comparator<AlertHistory> MOST_URGENT_FIRST =
      Comparator.comparingInt(AlertHistory::urgency)
          .thenComparingLong(AlertHistory::publishedMillis)
          .reversed();

  static AlertHistory of(AlertRecord full, long publishedMillis) {
    AlertRecord bare = new AlertRecord();
    for (int field = 0; field < full.getSchema().getFields().size(); field++) {
      bare.put(field, full.get(field));
    }
    bare.setEcg(null);
    bare.setPpg(null);
    return new AlertHistory(bare, publishedMillis, null);
  }

  String id() {
    return alert.getAlertId();
  }

  AlertHistory clearedAt(Instant time) {
    return new AlertHistory(alert, publishedMillis, time);
  }

  int urgency() {
    return urgencyOf(alert);
  }

  /** Above 0. Priority comes first, and within it the patient before the equipment. */
  static int urgencyOf(AlertRecord alert) {
    return urgencyOf(alert.getPriority(), alert.getKind());
  }

  static int urgencyOf(String level, String kind) {
    int priority =
        switch (level) {
          case "LOW" -> 1;
          case "MEDIUM" -> 2;
          default -> 3;
        };
    return 2 * priority + (kind.equals("TECHNICAL") ? 0 : 1);
  }

  ObjectNode json() {
    return RecordJson.of(alert)
        .put("published_ms", publishedMillis)
        .put("cleared", cleared == null ? null : cleared.toString());
  }
}
