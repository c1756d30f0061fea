package dev.latido.pipeline.incident;

import static java.util.Objects.requireNonNullElse;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertSpec;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Ending;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.output.Fields;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.SingleObject;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One incident. Its last record is most of its state. */
final class Incident implements Stateful {
  private static final String HIGH = Alert.Priority.HIGH.name();
  private static final int MOST_ESCALATIONS = 12;

  /** A device's clock this near to arrival time stands for it, which makes every replay alike. */
  private static final long SAME_CLOCK_MILLIS = 30_000;

  private final IncidentSettings settings;
  private final List<String> openAlerts = new ArrayList<>();

  /** Those of them with high priority. */
  private final List<String> emergencies = new ArrayList<>();

  private IncidentRecord record = new IncidentRecord();

  /** How far the clock of its alerts is ahead of arrival time. */
  private long aheadMillis;

  private long calledMillis;
  private long quietSinceMillis;
  private int escalations;

  /** Whether the worst value is the highest, and not the lowest. */
  private boolean over;

  Incident(IncidentSettings settings) {
    this.settings = settings;
  }

  static Incident startingWith(AlertRecord alert, IncidentSettings settings) {
    Incident incident = new Incident(settings);
    incident.record =
        IncidentRecord.newBuilder()
            .setPatientId(alert.getPatientId())
            .setIncidentId(
                UUID.nameUUIDFromBytes(
                        ("incident " + alert.getAlertId()).getBytes(StandardCharsets.UTF_8))
                    .toString())
            .setTime(alert.getTime())
            .setOpened(alert.getTime())
            .setKind(alert.getKind())
            .setType(alert.getType())
            .setPriority(alert.getPriority())
            .setState("")
            .setSequence(0)
            .setAlerts(0)
            .setCalls(0)
            .setActive(false)
            .setCalling(false)
            .setDelayed(false)
            .setCohorts(List.of())
            .build();
    return incident;
  }

  String id() {
    return record.getIncidentId();
  }

  boolean isRelatedTo(String type) {
    return AlertFamily.of(AlertSpec.originOf(type)).contains(AlertSpec.originOf(record.getType()));
  }

  boolean holds(AlertRecord alert) {
    return openAlerts.contains(alert.getAlertId());
  }

  void raised(
      AlertRecord alert, List<String> cohorts, long nowMillis, Consumer<IncidentRecord> out) {
    long millis = adoptClock(alert, nowMillis);
    boolean first = record.getAlerts() == 0;
    boolean graver = AlertFamily.mildness(alert.getType()) < AlertFamily.mildness(record.getType());
    if (first || graver) {
      record.setType(alert.getType());
      record.setPriority(alert.getPriority());
      record.setUnit(alert.getUnit());
      record.setWorstValue(null);
      record.setLongestS(null);
      over =
          alert.getValue() == null
              || alert.getLimit() == null
              || alert.getValue() >= alert.getLimit();
    }
    noteValue(alert.getType(), alert.getValue());
    // Nothing tells that an extension's emergency is the one that was acknowledged.
    boolean news =
        alert.getPriority().equals(HIGH) && AlertType.named(alert.getType()) == AlertType.OTHER;
    // One that ended by a mute or a new limit has been acknowledged by nobody.
    boolean calls =
        first || graver || news || (!record.getCalling() && record.getAcknowledgedBy() == null);
    boolean closed = isClosed();
    openAlerts.add(alert.getAlertId());
    if (alert.getPriority().equals(HIGH)) {
      calledMillis = emergencies.isEmpty() && !record.getCalling() ? millis : calledMillis;
      emergencies.add(alert.getAlertId());
    }
    record.setAlerts(record.getAlerts() + 1);
    record.setDelayed(alert.getDelayed());
    record.setEndReason(null);
    record.setCohorts(cohorts);
    if (calls) {
      escalations = 0;
      call(millis);
    }
    publish(
        !calls ? "UPDATED" : first || (closed && !graver) ? "OPENED" : "ESCALATED",
        alert,
        millis,
        out);
  }

  void cleared(AlertRecord alert, Ending ending, long nowMillis, Consumer<IncidentRecord> out) {
    long millis = adoptClock(alert, nowMillis);
    openAlerts.remove(alert.getAlertId());
    emergencies.remove(alert.getAlertId());
    quietSinceMillis = millis;
    noteValue(
        alert.getType(),
        Double.isNaN(ending.worstValue()) ? null : Fields.rounded(ending.worstValue()));
    if (alert.getType().equals(record.getType())) {
      record.setLongestS(
          Math.max(
              requireNonNullElse(record.getLongestS(), 0.0),
              Fields.rounded(ending.longestSeconds())));
    }
    record.setEndReason(openAlerts.isEmpty() ? ending.reason().name() : null);
    boolean byPerson =
        ending.reason() == Ending.Reason.MUTED || ending.reason() == Ending.Reason.LIMIT_CHANGED;
    boolean closes = openAlerts.isEmpty() && (!record.getCalling() || (byPerson && !isHigh()));
    publish(closes ? "CLOSED" : "UPDATED", alert, millis, out);
  }

  void acknowledge(
      Acknowledgement given, long arrivalMillis, long nowMillis, Consumer<IncidentRecord> out) {
    if (!record.getCalling()) {
      return;
    }
    record.setCalling(false);
    record.setAcknowledgedBy(given.getBy());
    record.setAcknowledgedTime(Instant.ofEpochMilli(arrivalMillis));
    record.setNote(given.getNote());
    calledMillis = nowMillis;
    publish("ACKNOWLEDGED", null, nowMillis, out);
    if (openAlerts.isEmpty()) {
      publish("CLOSED", null, nowMillis, out);
    }
  }

  void discharge(long nowMillis, Consumer<IncidentRecord> out) {
    if (!isClosed()) {
      record.setEndReason(Ending.Reason.DISCHARGED.name());
      publish("CLOSED", null, nowMillis, out);
    }
  }

  /** When it calls again, or is over. */
  long deadlineMillis() {
    if (isHigh() && record.getCalling()) {
      return escalations < MOST_ESCALATIONS
          ? calledMillis + settings.escalateAfter().toMillis()
          : Long.MAX_VALUE;
    }
    if (openAlerts.isEmpty()) {
      return quietSinceMillis + settings.joinWithin().toMillis();
    }
    return !emergencies.isEmpty()
        ? calledMillis + settings.remindAfter().toMillis()
        : Long.MAX_VALUE;
  }

  /** Deals with its deadline. Returns false once no alert can join it any more. */
  boolean expire(long nowMillis, Consumer<IncidentRecord> out) {
    if (isHigh() && (record.getCalling() || !openAlerts.isEmpty())) {
      escalations = record.getCalling() ? escalations + 1 : 0;
      call(nowMillis);
      publish("ESCALATED", null, nowMillis, out);
      return true;
    }
    if (!isClosed()) {
      publish("CLOSED", null, nowMillis, out);
    }
    return false;
  }

  private void call(long millis) {
    calledMillis = millis;
    record.setCalling(true);
    record.setCalls(record.getCalls() + 1);
    record.setAcknowledgedBy(null);
    record.setAcknowledgedTime(null);
    record.setNote(null);
  }

  private void noteValue(String type, @Nullable Double value) {
    Double worst = record.getWorstValue();
    if (value != null
        && type.equals(record.getType())
        && (worst == null || (over ? value > worst : value < worst))) {
      record.setWorstValue(value);
    }
  }

  /** Returns the arrival time that an alert counts from. */
  private long adoptClock(AlertRecord alert, long nowMillis) {
    long ahead = alert.getTime().toEpochMilli() - nowMillis;
    aheadMillis = Math.abs(ahead) < SAME_CLOCK_MILLIS ? 0 : ahead;
    return alert.getTime().toEpochMilli() - aheadMillis;
  }

  private void publish(
      String state, @Nullable AlertRecord cause, long millis, Consumer<IncidentRecord> out) {
    record.setState(state);
    record.setSequence(record.getSequence() + 1);
    record.setAlertId(cause == null ? null : cause.getAlertId());
    record.setTime(cause == null ? Instant.ofEpochMilli(millis + aheadMillis) : cause.getTime());
    record.setActive(!openAlerts.isEmpty());
    record.setCalling(record.getCalling() && !isClosed());
    out.accept(record);
  }

  private boolean isClosed() {
    return record.getState().equals("CLOSED");
  }

  private boolean isHigh() {
    return record.getPriority().equals(HIGH);
  }

  @Override
  public void transfer(StateIo io) {
    byte[] saved = io.sized(io.isRestoring() ? new byte[0] : SingleObject.encode(record));
    if (io.isRestoring()) {
      record = SingleObject.decodeOwn(saved, IncidentRecord.class);
    }
    io.items(openAlerts, "", (id, to) -> to.text(id));
    io.items(emergencies, "", (id, to) -> to.text(id));
    aheadMillis = io.i64(aheadMillis);
    calledMillis = io.i64(calledMillis);
    quietSinceMillis = io.i64(quietSinceMillis);
    escalations = io.i32(escalations);
    over = io.bool(over);
  }
}
