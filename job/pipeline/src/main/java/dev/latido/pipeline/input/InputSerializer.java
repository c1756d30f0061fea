package dev.latido.pipeline.input;

import dev.latido.connectors.message.InputMessage;
import dev.latido.pipeline.state.MessageSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Serializes unchecked records, when the source is not chained to their check. */
public final class InputSerializer extends MessageSerializer<InputMessage> {
  private static final long serialVersionUID = 1;

  public InputSerializer() {
    super(InputMessage.class);
  }

  @Override
  public InputMessage createInstance() {
    return InputMessage.endOfRecording("", 0);
  }

  @Override
  public void serialize(InputMessage message, DataOutputView target) throws IOException {
    target.writeByte(message.topic().id());
    target.writeInt(message.partition());
    target.writeLong(message.offset());
    target.writeLong(message.arrivalMillis());
    writeOptional(message.key(), target);
    writeOptional(message.value(), target);
  }

  @Override
  public InputMessage deserialize(DataInputView source) throws IOException {
    return new InputMessage(
        readTopic(source),
        source.readInt(),
        source.readLong(),
        source.readLong(),
        source.readBoolean() ? readBytes(source) : null,
        source.readBoolean() ? readBytes(source) : null);
  }

  private static void writeOptional(byte @Nullable [] bytes, DataOutputView target)
      throws IOException {
    target.writeBoolean(bytes != null);
    if (bytes != null) {
      writeBytes(bytes, target);
    }
  }
}
