package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Rejections;
import dev.latido.schema.RejectReason;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds what one visit to a session emits, and then passes it to the operator's outputs. So a
 * sink's failure is never taken for the patient's.
 */
final class OperatorOutput implements PatientOutput {
  private static final Logger LOG = LoggerFactory.getLogger(OperatorOutput.class);

  private final Output<StreamRecord<OutputMessage>> output;
  private final Rejections rejections;
  private final PatientMetrics metrics;
  private final List<OutputMessage> results = new ArrayList<>();
  private final List<OutputMessage> alerts = new ArrayList<>();
  private final List<CohortWindow> changes = new ArrayList<>();

  OperatorOutput(
      Output<StreamRecord<OutputMessage>> output, Rejections rejections, PatientMetrics metrics) {
    this.output = output;
    this.rejections = rejections;
    this.metrics = metrics;
  }

  void flush() {
    alerts.forEach(alert -> output.collect(PatientOperator.ALERTS, new StreamRecord<>(alert)));
    results.forEach(result -> output.collect(new StreamRecord<>(result)));
    changes.forEach(
        change -> output.collect(PatientOperator.COHORT_CHANGES, new StreamRecord<>(change)));
    alerts.clear();
    results.clear();
    changes.clear();
  }

  @Override
  public void result(OutputMessage message) {
    results.add(message);
  }

  @Override
  public void alert(Alert alert, OutputMessage message) {
    metrics.alert(alert);
    alerts.add(message);
  }

  @Override
  public void cohort(CohortWindow change) {
    changes.add(change);
  }

  @Override
  public void rejected(Delivery delivery, RejectReason reason, String detail) {
    result(rejections.of(delivery, reason, detail));
  }

  @Override
  public void duplicate() {
    metrics.duplicate();
  }

  @Override
  public void gap() {
    metrics.gap();
  }

  @Override
  public void failed(RuntimeException cause) {
    if (metrics.isFailureWorthLogging()) {
      LOG.error("A patient's analysis failed and started afresh; see the rejected topic", cause);
    }
  }
}
