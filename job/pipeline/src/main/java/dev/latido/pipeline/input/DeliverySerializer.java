package dev.latido.pipeline.input;

import dev.latido.pipeline.state.MessageSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes deliveries for the one shuffle that waveforms go through. */
public final class DeliverySerializer extends MessageSerializer<Delivery> {
  private static final long serialVersionUID = 1;

  public DeliverySerializer() {
    super(Delivery.class);
  }

  @Override
  public Delivery createInstance() {
    return Delivery.BLANK;
  }

  @Override
  public void serialize(Delivery delivery, DataOutputView target) throws IOException {
    target.writeUTF(delivery.patientId());
    target.writeByte(delivery.topic().id());
    target.writeInt(delivery.partition());
    target.writeLong(delivery.offset());
    target.writeLong(delivery.arrivalMillis());
    writeBytes(delivery.value(), target);
  }

  @Override
  public Delivery deserialize(DataInputView source) throws IOException {
    return new Delivery(
        source.readUTF(),
        readTopic(source),
        source.readInt(),
        source.readLong(),
        source.readLong(),
        readBytes(source));
  }
}
