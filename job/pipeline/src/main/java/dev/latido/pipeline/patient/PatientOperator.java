package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.kernel.KernelWarmUp;
import dev.latido.pipeline.aggregate.CohortSerializer;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Rejections;
import dev.latido.pipeline.patient.RecordBatcher.Waiting;
import dev.latido.pipeline.state.OutputSerializer;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.io.network.partition.ResultPartition;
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
  private static final String HELD_STATE = "held-results";
  private static final long HEARTBEAT_MILLIS = 1000;

  /** How soon results that are held are offered to their sink again. */
  private static final long RESEND_MILLIS = 5;

  /** Visits in a row make room for several network buffers, so the source is woken less often. */
  private static final int BURST = 32;

  private final SessionSettings settings;
  private final String topicPrefix;
  private final Set<String> unwritten;
  private final boolean watchesItself;
  private transient HeldResults held;
  private transient @Nullable ScheduledFuture<?> resend;
  private transient SessionTable sessions;
  private transient RecordBatcher batcher;
  private transient PatientMetrics patientMetrics;
  private transient OperatorOutput out;
  private long receivedWatermark = Long.MIN_VALUE;
  private long sentWatermark = Long.MIN_VALUE;
  private transient @Nullable ScheduledFuture<?> timer;

  public PatientOperator(SessionSettings settings, String topicPrefix) {
    this(settings, topicPrefix, false, Set.of());
  }

  /**
   * One that {@code watchesItself} sends heartbeats with its alerts, marks those it is late with,
   * and puts back-fill off while it is behind. Results for the {@code unwritten} topics are
   * dropped.
   */
  public PatientOperator(
      SessionSettings settings, String topicPrefix, boolean watchesItself, Set<String> unwritten) {
    this.unwritten = unwritten;
    this.watchesItself = watchesItself;
    this.settings = settings;
    this.topicPrefix = topicPrefix;
  }

  @Override
  public void open() throws Exception {
    super.open();
    if (watchesItself) {
      KernelWarmUp.run();
    }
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
    openHeldResults();
    out =
        new OperatorOutput(
            output, new Rejections(topicPrefix, group), patientMetrics, held, unwritten);
    group.gauge("heldResultBytes", held::bytes);
    group.gauge("unreachablePartitions", out.unreachable()::size);
    if (watchesItself) {
      ScheduledFuture<?> unused =
          getProcessingTimeService()
              .scheduleWithFixedDelay(this::beat, HEARTBEAT_MILLIS, HEARTBEAT_MILLIS);
    }
  }

  private void openHeldResults() throws Exception {
    List<ResultPartition> edges =
        Stream.of(getContainingTask().getEnvironment().getAllWriters())
            .filter(
                writer ->
                    writer instanceof ResultPartition && writer.getNumberOfSubpartitions() == 1)
            .map(ResultPartition.class::cast)
            .toList();
    held =
        new HeldResults(
            output,
            edges,
            getRuntimeContext()
                .getListState(new ListStateDescriptor<>(HELD_STATE, new OutputSerializer())),
            this::setCurrentKey);
    try (Stream<String> restored =
        this.<String>getKeyedStateBackend().getKeys(HELD_STATE, VoidNamespace.INSTANCE)) {
      held.restore(restored.toList());
    }
  }

  private void beat(long dueMillis) {
    TaskInfo task = getRuntimeContext().getTaskInfo();
    List<String> unreachable = out.unreachable().stream().map(name -> topicPrefix + name).toList();
    StatusRecord status =
        new StatusRecord(
            task.getIndexOfThisSubtask(),
            task.getNumberOfParallelSubtasks(),
            Instant.ofEpochMilli(nowMillis()),
            patientMetrics.delayMillis(),
            unreachable,
            held.bytes(),
            0L,
            out.deferred(nowMillis()));
    output.collect(
        ALERTS,
        new StreamRecord<>(
            OutputMessage.of(Topic.STATUS, Integer.toString(status.getSubtask()), status)));
    sendResults();
  }

  private long nowMillis() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  private void visit(String patientId, long arrivalMillis, Consumer<PatientSession> work)
      throws IOException {
    long nowMillis = nowMillis();
    out.begin(patientId, nowMillis, watchesItself ? nowMillis - arrivalMillis : 0);
    sessions.visit(patientId, work);
    out.flush();
    sendResults();
  }

  private void sendResults() {
    held.send(sessions.size());
    if (resend == null && held.bytes() > 0) {
      resend =
          getProcessingTimeService()
              .registerTimer(
                  nowMillis() + RESEND_MILLIS,
                  time -> {
                    resend = null;
                    sendResults();
                  });
    }
  }

  @Override
  public void processElement(StreamRecord<Delivery> element) throws IOException {
    if (element.getValue().tellsOfOutage()) {
      out.noteOutage(element.getValue());
      return;
    }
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
    held.store();
    sessions.store();
  }

  @Override
  public void finish() throws Exception {
    visitAll();
    held.sendAll();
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
        visit(patientId, watermark, session -> session.advance(watermark, out));
      }
      patientMetrics.advanced(watermark);
      super.processWatermark(new Watermark(watermark));
    }
  }

  private void visitNext() throws IOException {
    for (List<Waiting> records : batcher.next()) {
      Delivery first = records.get(0).delivery();
      visit(first.patientId(), first.arrivalMillis(), session -> offer(records, session));
    }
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
