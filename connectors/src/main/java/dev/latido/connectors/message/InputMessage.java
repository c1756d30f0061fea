package dev.latido.connectors.message;

import dev.latido.schema.Topic;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** One record as it enters the job, from Kafka or from a recording. Nothing in it is checked. */
public record InputMessage(
    Topic topic,
    int partition,
    long offset,
    long arrivalMillis,
    byte @Nullable [] key,
    byte @Nullable [] value) {
  /** No Kafka record has this offset. */
  public static final long END_OF_RECORDING = -1;

  /**
   * Nor this or the next: they stand for the news that a partition cannot be read, or can again.
   */
  public static final long OUTAGE_BEGINS = -2;

  public static final long OUTAGE_ENDS = -3;

  public static InputMessage outage(Topic topic, int partition, boolean begins, long nowMillis) {
    return new InputMessage(
        topic, partition, begins ? OUTAGE_BEGINS : OUTAGE_ENDS, nowMillis, null, null);
  }

  public boolean tellsOfOutage() {
    return offset == OUTAGE_BEGINS || offset == OUTAGE_ENDS;
  }

  /** Says that a patient has no more samples, which is no reason for an alert. */
  public static InputMessage endOfRecording(String patientId, long arrivalMillis) {
    byte[] key = patientId.getBytes(StandardCharsets.UTF_8);
    return new InputMessage(Topic.ECG, 0, END_OF_RECORDING, arrivalMillis, key, null);
  }
}
