package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.engine.EngineOutput;
import dev.latido.pipeline.incident.PatientIncidents;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.util.List;

/** Passes a patient's results on, and gives each alert to their incidents as well. */
record IncidentOutput(
    PatientOutput out, PatientIncidents incidents, List<String> cohorts, long nowMillis)
    implements EngineOutput {
  @Override
  public void alert(Alert alert, OutputMessage message) {
    out.alert(alert, message);
    incidents.add(
        SingleObject.decodeOwn(message.value(), AlertRecord.class),
        alert.ending(),
        cohorts,
        nowMillis,
        this::publish);
  }

  void publish(IncidentRecord record) {
    out.incident(OutputMessage.of(Topic.INCIDENTS, record.getPatientId(), record));
  }

  @Override
  public void result(OutputMessage message) {
    out.result(message);
  }

  @Override
  public void cohort(CohortWindow change) {
    out.cohort(change);
  }

  @Override
  public void failed(RuntimeException cause) {
    out.failed(cause);
  }

  @Override
  public boolean isUnreachable(Topic topic, int partition) {
    return out.isUnreachable(topic, partition);
  }

  @Override
  public boolean defersBackfill(long bytes) {
    return out.defersBackfill(bytes);
  }

  @Override
  public void rejected(Delivery delivery, RejectReason reason, String detail) {
    out.rejected(delivery, reason, detail);
  }

  @Override
  public void duplicate() {
    out.duplicate();
  }

  @Override
  public void gap() {
    out.gap();
  }
}
