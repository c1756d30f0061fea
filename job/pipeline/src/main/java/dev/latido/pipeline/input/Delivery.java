package dev.latido.pipeline.input;

import dev.latido.connectors.message.InputMessage;
import dev.latido.dsp.state.StateIo;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.util.Comparator;

/**
 * A record that has passed the checks, on its way to its patient. It travels as bytes, because
 * decoding it again costs less than any other way of shuffling it.
 *
 * @param value a single object; empty for a profile's tombstone, for the end of a recording, and as
 *     news of a rejected chunk
 */
public record Delivery(
    String patientId, Topic topic, int partition, long offset, long arrivalMillis, byte[] value) {
  public static final Delivery BLANK = new Delivery("", Topic.ECG, 0, 0, 0, new byte[0]);

  public static final Comparator<Delivery> BY_ARRIVAL =
      Comparator.comparingLong(Delivery::arrivalMillis)
          .thenComparing(Delivery::topic)
          .thenComparingInt(Delivery::partition)
          .thenComparingLong(Delivery::offset);

  /** A chunk that did not come through Kafka. */
  public static Delivery of(SampleChunk chunk, long arrivalMillis) {
    Topic topic = Topic.of(chunk.getModality());
    return new Delivery(
        chunk.getPatientId(), topic, 0, 0, arrivalMillis, SingleObject.encode(chunk));
  }

  public boolean endsRecording() {
    return offset == InputMessage.END_OF_RECORDING;
  }

  /** Whether it only tells that its partition cannot be read, or can again. It is no patient's. */
  public boolean tellsOfOutage() {
    return offset == InputMessage.OUTAGE_BEGINS || offset == InputMessage.OUTAGE_ENDS;
  }

  /** Whether it only tells that a chunk of this patient did not pass the checks. */
  public boolean tellsOfRejection() {
    return value.length == 0 && topic.carriesChunks() && !endsRecording();
  }

  /** The same record with another value. */
  public Delivery with(byte[] newValue) {
    return new Delivery(patientId, topic, partition, offset, arrivalMillis, newValue);
  }

  /** This delivery, taken to have arrived no earlier than {@code millis}. */
  public Delivery notBefore(long millis) {
    return arrivalMillis >= millis
        ? this
        : new Delivery(patientId, topic, partition, offset, millis, value);
  }

  public Delivery transfer(StateIo io) {
    return new Delivery(
        io.text(patientId),
        io.choice(topic),
        io.i32(partition),
        io.i64(offset),
        io.i64(arrivalMillis),
        io.sized(value));
  }
}
