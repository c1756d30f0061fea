package dev.latido.pipeline.aggregate;

import dev.latido.connectors.message.OutputMessage;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** Holds each cohort window, publishes it when it closes, and again after late changes. */
public final class CohortFunction
    extends KeyedProcessFunction<String, CohortWindow, OutputMessage> {
  private static final long serialVersionUID = 1;

  /** A backlog revises a window once in this time, and not once a patient. */
  private static final long REVISION_MILLIS = 10_000;

  /** Patients judge a minute's age by their own arrival time, which the watermark may lead. */
  private static final long EXPIRY_MARGIN_MILLIS = 600_000;

  /** Recordings follow one another, so their windows close only when the input ends. */
  private static final long END_OF_INPUT = Long.MAX_VALUE - 1;

  private final AggregateSettings settings;
  private final boolean live;
  private transient ValueState<CohortWindow> windows;

  public CohortFunction(AggregateSettings settings, boolean live) {
    this.settings = settings;
    this.live = live;
  }

  @Override
  public void open(OpenContext context) {
    windows =
        getRuntimeContext().getState(new ValueStateDescriptor<>("window", new CohortSerializer()));
  }

  @Override
  public void processElement(CohortWindow change, Context context, Collector<OutputMessage> out)
      throws IOException {
    CohortWindow stored = windows.value();
    CohortWindow window = stored == null ? change.emptyCopy() : stored;
    if (!window.isUnpublished()) {
      long watermark = context.timerService().currentWatermark();
      long closes = live ? window.endMillis() + settings.grace().toMillis() : END_OF_INPUT;
      long revised = Math.min(watermark, END_OF_INPUT - REVISION_MILLIS) + REVISION_MILLIS;
      context.timerService().registerEventTimeTimer(closes > watermark ? closes : revised);
    }
    window.merge(change);
    windows.update(window);
  }

  @Override
  public void onTimer(long timestamp, OnTimerContext context, Collector<OutputMessage> out)
      throws IOException {
    CohortWindow window = windows.value();
    if (window == null) {
      return;
    }
    if (window.isUnpublished()) {
      out.collect(window.publish());
    }
    long expiry = window.endMillis() + settings.revisableFor().toMillis() + EXPIRY_MARGIN_MILLIS;
    if (timestamp >= expiry) {
      windows.clear();
    } else {
      windows.update(window);
      context.timerService().registerEventTimeTimer(expiry);
    }
  }
}
