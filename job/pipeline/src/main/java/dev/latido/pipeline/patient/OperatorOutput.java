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

  /** An alert is marked as delayed when the job gets to its signal this late. */
  private static final long LATE_MILLIS = 5000;

  private final Output<StreamRecord<OutputMessage>> output;
  private final Rejections rejections;
  private final PatientMetrics metrics;
  private final HeldResults results;
  private final Set<String> unwritten;
  private final List<OutputMessage> alerts = new ArrayList<>();
  private final List<CohortWindow> changes = new ArrayList<>();

  private final NavigableSet<String> unreachable = new TreeSet<>();
  private final BackfillLimiter backfill = new BackfillLimiter();
  private String patientId = "";
  private long nowMillis;
  private long lagMillis;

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

  /** Says whose visit begins, when by the wall clock, and how long after its cause arrived. */
  void begin(String visited, long atMillis, long afterMillis) {
    patientId = visited;
    nowMillis = atMillis;
    lagMillis = afterMillis;
  }

  @Override
  public boolean defersBackfill(long bytes) {
    return backfill.defers(bytes, lagMillis, nowMillis);
  }

  /** The work that is being put off, as the heartbeat names it. */
  List<String> deferred(long atMillis) {
    return backfill.isDeferring(atMillis) ? List.of("BACKFILL") : List.of();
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
    alerts.add(lagMillis > LATE_MILLIS ? delayed(message) : message);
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
