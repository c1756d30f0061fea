package dev.latido.pipeline.state;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.schema.Topic;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes results on their way to a sink. */
public final class OutputSerializer extends MessageSerializer<OutputMessage> {
  private static final long serialVersionUID = 1;

  /** Stands where a record of the first release has its topic's id. */
  private static final int NAMED = -1;

  public OutputSerializer() {
    super(OutputMessage.class);
  }

  @Override
  public OutputMessage createInstance() {
    return new OutputMessage(Topic.VITALS, "", new byte[0]);
  }

  @Override
  public void serialize(OutputMessage message, DataOutputView target) throws IOException {
    target.writeByte(NAMED);
    target.writeUTF(message.topicName());
    target.writeUTF(message.key());
    writeBytes(message.value(), target);
  }

  @Override
  public OutputMessage deserialize(DataInputView source) throws IOException {
    int id = source.readByte();
    String topicName = id == NAMED ? source.readUTF() : Topic.withId(id).shortName();
    return new OutputMessage(topicName, source.readUTF(), readBytes(source));
  }
}
