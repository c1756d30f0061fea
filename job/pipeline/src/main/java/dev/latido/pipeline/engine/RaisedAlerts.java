package dev.latido.pipeline.engine;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.AlertRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * When a patient's latest physiological alerts were open, by device time. Back-fill of one signal
 * may show an episode that another has already raised, and must not call anybody again.
 */
final class RaisedAlerts implements Stateful {
  private record Span(String type, long onsetMillis, long endMillis) {}

  private static final int MOST_KEPT = 16;

  private final List<Span> spans = new ArrayList<>();

  void add(AlertRecord alert) {
    if (alert.getKind().equals(AlertType.Kind.PHYSIOLOGICAL.name())) {
      boolean raised = alert.getState().equals(Alert.State.RAISED.name());
      spans.removeIf(span -> span.type.equals(alert.getType()) && span.endMillis == Long.MAX_VALUE);
      spans.add(
          new Span(
              alert.getType(),
              alert.getOnset().toEpochMilli(),
              raised ? Long.MAX_VALUE : alert.getTime().toEpochMilli()));
      spans.subList(0, Math.max(0, spans.size() - MOST_KEPT)).clear();
    }
  }

  /** Whether an alert of this type was about this moment. */
  boolean cover(String type, Instant time) {
    long millis = time.toEpochMilli();
    return spans.stream()
        .anyMatch(
            span ->
                span.type.equals(type) && span.onsetMillis <= millis && millis <= span.endMillis);
  }

  @Override
  public void transfer(StateIo io) {
    io.items(
        spans,
        new Span("", 0, 0),
        (span, to) ->
            new Span(to.text(span.type), to.i64(span.onsetMillis), to.i64(span.endMillis)));
  }
}
