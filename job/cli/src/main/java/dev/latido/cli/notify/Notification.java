package dev.latido.cli.notify;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.health.JobHealth;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.IncidentRecord;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;

/**
 * One thing to tell a receiver: a change of an incident, or of the job's health.
 *
 * @param subject what it is about; those of one subject are delivered in order
 * @param sequence tells it from the others of its subject
 * @param type such as {@code incident.opened} or {@code job.failing}
 * @param calling whether a person is wanted
 * @param labels what Alertmanager routes by. They change when it calls again
 */
record Notification(
    String subject,
    long sequence,
    String type,
    Instant time,
    boolean calling,
    Map<String, String> labels,
    String summary,
    ObjectNode data) {
  static final String JOB = "job";

  static Notification of(IncidentRecord incident) {
    Map<String, String> labels =
        Map.of(
            "alertname",
            incident.getType(),
            "source",
            "latido",
            "patient_id",
            incident.getPatientId(),
            "incident_id",
            incident.getIncidentId(),
            "priority",
            incident.getPriority(),
            "kind",
            incident.getKind(),
            "call",
            Integer.toString(incident.getCalls()),
            "cohorts",
            String.join(",", incident.getCohorts()));
    String summary =
        "%s: %s, %d %s"
            .formatted(
                incident.getPatientId(),
                incident.getType(),
                incident.getAlerts(),
                incident.getAlerts() == 1 ? "alert" : "alerts");
    return new Notification(
        incident.getIncidentId(),
        incident.getSequence(),
        "incident." + incident.getState().toLowerCase(Locale.ROOT),
        incident.getTime(),
        incident.getCalling(),
        labels,
        summary,
        RecordJson.of(incident));
  }

  static Notification of(JobHealth.Verdict verdict, Instant now) {
    boolean failing = verdict.state() != JobHealth.State.WELL;
    ObjectNode data =
        JsonNodeFactory.instance
            .objectNode()
            .put("priority", "HIGH")
            .put("state", verdict.state().name())
            .put("cause", verdict.cause());
    return new Notification(
        JOB,
        now.toEpochMilli(),
        failing ? "job.failing" : "job.recovered",
        now,
        failing,
        Map.of(
            "alertname",
            "NOT_MONITORING",
            "source",
            "latido",
            "priority",
            "HIGH",
            "kind",
            "TECHNICAL"),
        verdict.cause(),
        data);
  }
}
