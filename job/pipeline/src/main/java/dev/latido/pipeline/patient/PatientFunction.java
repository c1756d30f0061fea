package dev.latido.pipeline.patient;

import static dev.latido.pipeline.patient.PatientSession.NEVER;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.aggregate.CohortSerializer;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Rejections;
import dev.latido.pipeline.state.OutputSerializer;
import dev.latido.schema.RejectReason;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each patient's {@link PatientSession} in keyed state, with one event-time timer. */
public final class PatientFunction extends KeyedProcessFunction<String, Delivery, OutputMessage> {
  public static final OutputTag<OutputMessage> ALERTS =
      new OutputTag<>("alerts", new OutputSerializer().type());
  public static final OutputTag<CohortWindow> COHORT_CHANGES =
      new OutputTag<>("cohort-changes", new CohortSerializer().type());

  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(PatientFunction.class);

  private final SessionSettings settings;
  private final String topicPrefix;
  private transient ValueState<SessionState> sessions;
  private transient Rejections rejections;
  private transient PatientMetrics metrics;

  public PatientFunction(SessionSettings settings, String topicPrefix) {
    this.settings = settings;
    this.topicPrefix = topicPrefix;
  }

  @Override
  public void open(OpenContext context) {
    sessions =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("session", new SessionSerializer()));
    MetricGroup group = getRuntimeContext().getMetricGroup().addGroup("latido");
    rejections = new Rejections(topicPrefix, group);
    metrics = new PatientMetrics(group);
  }

  @Override
  public void processElement(Delivery delivery, Context context, Collector<OutputMessage> out)
      throws IOException {
    SessionState state = load();
    PatientSession session = state.open(delivery.patientId(), settings);
    long watermark = context.timerService().currentWatermark();
    metrics.received(delivery.arrivalMillis(), watermark, session);
    session.offer(delivery, watermark, new Output(context, out));
    store(state, session, context.timerService());
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<OutputMessage> out)
      throws IOException {
    SessionState state = load();
    PatientSession session = state.open(context.getCurrentKey(), settings);
    session.setTimerMillis(NEVER);
    metrics.advanced(context.timerService().currentWatermark());
    session.advance(context.timerService().currentWatermark(), new Output(context, out));
    store(state, session, context.timerService());
  }

  private SessionState load() throws IOException {
    SessionState state = sessions.value();
    return state == null ? new SessionState() : state;
  }

  /** Most deadlines move on before they are reached, so a timer that is early is left to fire. */
  private void store(SessionState state, PatientSession session, TimerService timers)
      throws IOException {
    long wake = session.wakeMillis();
    long timer = session.timerMillis();
    if (wake < timer || wake == NEVER) {
      if (timer != NEVER) {
        timers.deleteEventTimeTimer(timer);
      }
      if (wake != NEVER) {
        timers.registerEventTimeTimer(wake);
      }
      session.setTimerMillis(wake);
    }
    if (session.isEmpty()) {
      sessions.clear();
    } else {
      sessions.update(state);
    }
  }

  private final class Output implements PatientOutput {
    private final Context context;
    private final Collector<OutputMessage> results;

    Output(Context context, Collector<OutputMessage> results) {
      this.context = context;
      this.results = results;
    }

    @Override
    public void result(OutputMessage message) {
      results.collect(message);
    }

    @Override
    public void alert(Alert alert, OutputMessage message) {
      metrics.alert(alert);
      context.output(ALERTS, message);
    }

    @Override
    public void cohort(CohortWindow change) {
      context.output(COHORT_CHANGES, change);
    }

    @Override
    public void rejected(Delivery delivery, RejectReason reason, String detail) {
      results.collect(rejections.of(delivery, reason, detail));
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
}
