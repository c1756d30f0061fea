package dev.latido.pipeline.engine;

import static dev.latido.pipeline.engine.PatientMonitor.NEVER;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.Micros;
import dev.latido.schema.SingleObject;
import java.util.ArrayList;
import java.util.List;

/**
 * Devices' statuses that have come. Each takes effect at a deadline, so that it meets the patient's
 * streams at the same place in every replay.
 */
final class StatusQueue implements Stateful {
  /** A status that is at most this much older than its device's signal tells of the present. */
  private static final long PRESENT_MICROS = 10_000_000;

  private final long waitMillis;
  private final List<Delivery> waiting = new ArrayList<>();
  private long bytes;

  StatusQueue(long waitMillis) {
    this.waitMillis = waitMillis;
  }

  void add(Delivery delivery) {
    // What cannot be read must fail now, and not at its deadline.
    DeviceStatus unused = SingleObject.decodeOwn(delivery.value(), DeviceStatus.class);
    waiting.add(delivery);
    bytes += ReceivedChunk.weightBytes(delivery);
  }

  long bytes() {
    return bytes;
  }

  long deadlineMillis() {
    return waiting.isEmpty() ? NEVER : waiting.get(0).arrivalMillis() + waitMillis;
  }

  /** Puts all that have come in force, if the first is due, and returns whether it was. */
  boolean apply(long nowMillis, DeviceStates states, StreamSet streams) {
    if (deadlineMillis() > nowMillis) {
      return false;
    }
    for (Delivery delivery : waiting) {
      DeviceStatus status = SingleObject.decodeOwn(delivery.value(), DeviceStatus.class);
      long micros = Micros.of(status.getTime());
      boolean present = false;
      for (AnalysedStream stream : streams.all()) {
        if (stream.order().isRunning() && stream.order().deviceId().equals(status.getDeviceId())) {
          stream.score().doubtPlainness();
          present |=
              stream.order().isOnTime() && micros > stream.order().headMicros() - PRESENT_MICROS;
          // A gateway's clock may be ahead of its device's.
          micros =
              stream.order().isOnTime() ? Math.min(micros, stream.order().headMicros()) : micros;
        }
      }
      states.note(status, micros, present, nowMillis);
    }
    waiting.clear();
    bytes = 0;
    return true;
  }

  @Override
  public void transfer(StateIo io) {
    io.items(waiting, Delivery.BLANK, Delivery::transfer);
    bytes = io.i64(bytes);
  }
}
