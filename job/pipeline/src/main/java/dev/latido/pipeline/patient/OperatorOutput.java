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
 * Passes what the sessions emit to the operator's outputs. Results leave in batches, so that the
 * analysis and the Kafka producer do not drive each other out of the caches. Alerts never wait.
 */
final class OperatorOutput implements PatientOutput {
  private static final Logger LOG = LoggerFactory.getLogger(OperatorOutput.class);
  private static final int BATCH = 512;

  private final Output<StreamRecord<OutputMessage>> output;
  private final Rejections rejections;
  private final PatientMetrics metrics;
  private final List<OutputMessage> results = new ArrayList<>(BATCH);

  OperatorOutput(
      Output<StreamRecord<OutputMessage>> output, Rejections rejections, PatientMetrics metrics) {
    this.output = output;
    this.rejections = rejections;
    this.metrics = metrics;
  }

  /** Sends the results that wait. The operator calls it before it hands its thread back. */
  void flush() {
    for (OutputMessage result : results) {
      output.collect(new StreamRecord<>(result));
    }
    results.clear();
  }

  void flushIfFull() {
    if (results.size() >= BATCH) {
      flush();
    }
  }

  @Override
  public void result(OutputMessage message) {
    results.add(message);
  }

  @Override
  public void alert(Alert alert, OutputMessage message) {
    metrics.alert(alert);
    output.collect(PatientOperator.ALERTS, new StreamRecord<>(message));
  }

  @Override
  public void cohort(CohortWindow change) {
    output.collect(PatientOperator.COHORT_CHANGES, new StreamRecord<>(change));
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
