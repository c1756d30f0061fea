package dev.latido.pipeline.engine;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.order.OrderEvents;
import dev.latido.schema.Topic;
import org.apiguardian.api.API;

/** Where a patient's results go. No method throws for a fault further on, such as a sink's. */
@API(status = API.Status.INTERNAL)
public interface EngineOutput extends OrderEvents {
  /** A result that is published exactly once. */
  void result(OutputMessage message);

  /** An alert, which is published at once. */
  void alert(Alert alert, OutputMessage message);

  /** What one patient's minute changes in a cohort's window. */
  void cohort(CohortWindow change);

  /** A stage failed. This is for the log; the rejected topic is told too. */
  void failed(RuntimeException cause);

  /** Whether the job cannot read this partition now, so that its quiet says nothing of a device. */
  default boolean isUnreachable(Topic topic, int partition) {
    return false;
  }

  /** A change of an incident, which is published at once. */
  default void incident(OutputMessage message) {}

  /**
   * Whether back-fill of this size should wait, because it would hold up live signal. Otherwise it
   * is analysed now.
   */
  default boolean defersBackfill(long bytes) {
    return false;
  }
}
