package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a patient's state: its length, its layout version, then each stage's fields. */
public final class SessionSerializer extends VersionedSerializer<SavedSession> {
  private static final long serialVersionUID = 1;

  public SessionSerializer() {
    super(SavedSession.class);
  }

  @Override
  protected int version() {
    return StateIo.VERSION;
  }

  @Override
  public SavedSession createInstance() {
    return new SavedSession(new byte[0]);
  }

  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  public SavedSession copy(SavedSession from) {
    return from;
  }

  @Override
  public void serialize(SavedSession state, DataOutputView target) throws IOException {
    state.writeTo(target);
  }

  @Override
  public SavedSession deserialize(DataInputView source) throws IOException {
    return new SavedSession(readBytes(source));
  }
}
