package dev.latido.pipeline.patient;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Rejections;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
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
  private final HeldResults results;
  private final Set<String> unwritten;
  private final List<OutputMessage> alerts = new ArrayList<>();
  private final List<CohortWindow> changes = new ArrayList<>();

  private final NavigableSet<String> unreachable = new TreeSet<>();
  private String patientId = "";
  private boolean late;

  OperatorOutput(
      Output<StreamRecord<OutputMessage>> output,
      Rejections rejections,
      PatientMetrics metrics,
      HeldResults results,
      Set<String> unwritten) {
    this.unwritten = unwritten;
    this.results = results;
    this.output = output;
    this.rejections = rejections;
    this.metrics = metrics;
  }

  /** Says whose visit begins, and whether the job is so far behind that its alerts are late. */
  void begin(String visited, boolean isLate) {
    patientId = visited;
    late = isLate;
  }

  /** The partitions that the job goes on without, each as its topic's name and its number. */
  NavigableSet<String> unreachable() {
    return unreachable;
  }

  void noteOutage(Delivery news) {
    String name = nameOf(news.topic(), news.partition());
    if (news.offset() == InputMessage.OUTAGE_BEGINS) {
      unreachable.add(name);
    } else {
      unreachable.remove(name);
    }
  }

  @Override
  public boolean isUnreachable(Topic topic, int partition) {
    return !unreachable.isEmpty() && unreachable.contains(nameOf(topic, partition));
  }

  private static String nameOf(Topic topic, int partition) {
    return topic.shortName() + "-" + partition;
  }

  /** Sends the alerts and the cohorts' changes. */
  void flush() {
    alerts.forEach(alert -> output.collect(PatientOperator.ALERTS, new StreamRecord<>(alert)));
    changes.forEach(
        change -> output.collect(PatientOperator.COHORT_CHANGES, new StreamRecord<>(change)));
    alerts.clear();
    changes.clear();
  }

  @Override
  public void result(OutputMessage message) {
    if (!unwritten.contains(message.topicName())) {
      results.add(patientId, message);
    }
  }

  @Override
  public void alert(Alert alert, OutputMessage message) {
    metrics.alert(alert);
    alerts.add(late ? delayed(message) : message);
  }

  private static OutputMessage delayed(OutputMessage message) {
    AlertRecord record = SingleObject.decodeOwn(message.value(), AlertRecord.class);
    record.setDelayed(true);
    return OutputMessage.of(Topic.ALERTS, message.key(), record);
  }

  @Override
  public void incident(OutputMessage message) {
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
