package dev.latido.pipeline.state;

import dev.latido.schema.Topic;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;

/** Serializes an immutable record that travels between operators. */
public abstract class MessageSerializer<T> extends VersionedSerializer<T> {
  private static final long serialVersionUID = 1;

  protected MessageSerializer(Class<T> valueClass) {
    super(valueClass);
  }

  protected static Topic readTopic(DataInputView source) throws IOException {
    return Topic.withId(source.readByte());
  }

  @Override
  protected final int version() {
    return 1;
  }

  @Override
  public final boolean isImmutableType() {
    return true;
  }

  @Override
  public final T copy(T from) {
    return from;
  }
}
