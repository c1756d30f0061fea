package dev.latido.pipeline.state;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a {@link Stateful} that can be built without settings. Each value has its version. */
public abstract class ValueSerializer<T extends Stateful> extends VersionedSerializer<T> {
  private static final long serialVersionUID = 1;

  protected ValueSerializer(Class<T> valueClass) {
    super(valueClass);
  }

  @Override
  protected final int version() {
    return StateIo.VERSION;
  }

  @Override
  public final T copy(T from) {
    return StateIo.restore(StateIo.save(from), createInstance());
  }

  @Override
  public final void serialize(T value, DataOutputView target) throws IOException {
    writeBytes(StateIo.save(value), target);
  }

  @Override
  public final T deserialize(DataInputView source) throws IOException {
    return StateIo.restore(readBytes(source), createInstance());
  }
}
