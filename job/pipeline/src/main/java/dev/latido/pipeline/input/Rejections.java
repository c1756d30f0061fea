package dev.latido.pipeline.input;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.schema.RejectReason;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.Topic;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;

/** Builds the records of the rejected topic, and counts them by reason. */
public final class Rejections {
  /** Leaves room under Kafka's default limit, past which the sink would fail the job. */
  private static final int MOST_VALUE_BYTES = 900_000;

  private static final int MOST_KEY_BYTES = 1024;

  private final String topicPrefix;
  private final Map<RejectReason, Counter> counters = new EnumMap<>(RejectReason.class);

  public Rejections(String topicPrefix, MetricGroup metrics) {
    this.topicPrefix = topicPrefix;
    for (RejectReason reason : RejectReason.values()) {
      counters.put(reason, metrics.addGroup("reason", reason.name()).counter("rejected"));
    }
  }

  public OutputMessage of(Delivery delivery, RejectReason reason, String detail) {
    InputMessage message =
        new InputMessage(
            delivery.topic(),
            delivery.partition(),
            delivery.offset(),
            delivery.arrivalMillis(),
            delivery.patientId().getBytes(StandardCharsets.UTF_8),
            delivery.value());
    return of(message, delivery.patientId(), reason, detail);
  }

  OutputMessage of(
      InputMessage message, @Nullable String patientId, RejectReason reason, String detail) {
    Objects.requireNonNull(counters.get(reason)).inc();
    byte[] value = message.value();
    RejectedRecord record =
        new RejectedRecord(
            patientId,
            Instant.ofEpochMilli(message.arrivalMillis()),
            reason.name(),
            detail,
            topicPrefix + message.topic().shortName(),
            message.partition(),
            message.offset(),
            cut(message.key(), MOST_KEY_BYTES),
            cut(value, MOST_VALUE_BYTES),
            value == null ? 0 : value.length);
    return OutputMessage.of(Topic.REJECTED, patientId == null ? "" : patientId, record);
  }

  private static @Nullable ByteBuffer cut(byte @Nullable [] bytes, int most) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(most, bytes.length));
  }
}
