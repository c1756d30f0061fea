package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.aggregate.CohortSerializer;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Rejections;
import dev.latido.pipeline.patient.RecordBatcher.Waiting;
import dev.latido.pipeline.state.OutputSerializer;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Runs each patient's {@link PatientSession}. A fleet's state fits no processor cache, so reaching
 * a patient costs about as much as analysing a chunk. Records therefore wait briefly in a {@link
 * RecordBatcher}, and one visit deals with all that a patient has there. The session sees the same
 * records and watermarks as without the wait, and the batcher empties before each checkpoint.
 */
public final class PatientOperator extends AbstractStreamOperator<OutputMessage>
    implements OneInputStreamOperator<Delivery, OutputMessage> {
  public static final OutputTag<OutputMessage> ALERTS =
      new OutputTag<>("alerts", new OutputSerializer().type());
  public static final OutputTag<CohortWindow> COHORT_CHANGES =
      new OutputTag<>("cohort-changes", new CohortSerializer().type());

  private static final long serialVersionUID = 1;
  private static final String STATE = "session";

  /** Visits in a row make room for several network buffers, so the source is woken less often. */
  private static final int BURST = 32;

  private final SessionSettings settings;
  private final String topicPrefix;
  private transient SessionTable sessions;
  private transient RecordBatcher batcher;
  private transient PatientMetrics patientMetrics;
  private transient OperatorOutput out;
  private long receivedWatermark = Long.MIN_VALUE;
  private long sentWatermark = Long.MIN_VALUE;
  private transient @Nullable ScheduledFuture<?> timer;

  public PatientOperator(SessionSettings settings, String topicPrefix) {
    this.settings = settings;
    this.topicPrefix = topicPrefix;
  }

  @Override
  public void open() throws Exception {
    super.open();
    sessions =
        new SessionTable(
            settings,
            getRuntimeContext()
                .getState(new ValueStateDescriptor<>(STATE, new SessionSerializer())),
            this::setCurrentKey);
    try (Stream<String> restored =
        this.<String>getKeyedStateBackend().getKeys(STATE, VoidNamespace.INSTANCE)) {
      restored.forEach(sessions::wakeAtOnce);
    }
    batcher =
        new RecordBatcher(settings.live(), getProcessingTimeService()::getCurrentProcessingTime);
    MetricGroup group = getRuntimeContext().getMetricGroup().addGroup("latido");
    patientMetrics = new PatientMetrics(group, settings.analysis().installed().rules());
    out = new OperatorOutput(output, new Rejections(topicPrefix, group), patientMetrics);
  }

  @Override
  public void processElement(StreamRecord<Delivery> element) throws IOException {
    batcher.add(element.getValue(), receivedWatermark);
    if (batcher.isCrowded(sessions.size())) {
      visitBurst();
    }
    setTimer();
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    receivedWatermark = mark.getTimestamp();
    visitOverdue();
  }

  /** Operators downstream stop waiting for an idle one, so it must hold nothing back. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    visitAll();
    super.processWatermarkStatus(status);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
    visitAll();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws IOException {
    sessions.store();
  }

  @Override
  public void finish() throws Exception {
    visitAll();
  }

  private void setTimer() {
    if (timer == null && !batcher.isEmpty()) {
      timer =
          getProcessingTimeService()
              .registerTimer(
                  batcher.dueMillis(receivedWatermark),
                  time -> {
                    timer = null;
                    visitOverdue();
                    setTimer();
                  });
    }
  }

  private void visitBurst() throws IOException {
    for (int visits = 0; visits < BURST && !batcher.isEmpty(); visits++) {
      visitNext();
    }
    while (batcher.isCrowded(sessions.size())) {
      visitNext();
    }
  }

  private void visitOverdue() throws Exception {
    long nowMillis = getProcessingTimeService().getCurrentProcessingTime();
    while (batcher.hasOverdue(receivedWatermark, nowMillis)) {
      visitNext();
    }
    sendWatermark();
  }

  private void visitAll() throws Exception {
    while (!batcher.isEmpty()) {
      visitNext();
    }
    sendWatermark();
  }

  private void sendWatermark() throws Exception {
    long watermark = Math.min(receivedWatermark, batcher.oldestWatermark());
    if (watermark > sentWatermark) {
      sentWatermark = watermark;
      for (String patientId : sessions.dueBy(watermark)) {
        sessions.visit(patientId, session -> session.advance(watermark, out));
        out.flush();
      }
      patientMetrics.advanced(watermark);
      super.processWatermark(new Watermark(watermark));
    }
  }

  private void visitNext() throws IOException {
    for (List<Waiting> records : batcher.next()) {
      sessions.visit(records.get(0).patientId(), session -> offer(records, session));
    }
    out.flush();
  }

  private void offer(List<Waiting> records, PatientSession session) {
    session.prefetcher().beforeVisit(session);
    for (Waiting waiting : records) {
      patientMetrics.received(waiting.delivery().arrivalMillis(), session);
      session.advance(waiting.watermarkMillis(), out);
      session.offer(waiting.delivery(), waiting.watermarkMillis(), out);
    }
    session.advance(receivedWatermark, out);
  }
}
