package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a patient's state: its length, its layout version, then each stage's fields. */
public final class SessionSerializer extends VersionedSerializer<SessionState> {
  private static final long serialVersionUID = 1;

  public SessionSerializer() {
    super(SessionState.class);
  }

  @Override
  protected int version() {
    return StateIo.VERSION;
  }

  @Override
  public SessionState createInstance() {
    return new SessionState();
  }

  @Override
  public SessionState copy(SessionState from) {
    return from.copy();
  }

  @Override
  public void serialize(SessionState state, DataOutputView target) throws IOException {
    state.writeTo(target);
  }

  @Override
  public SessionState deserialize(DataInputView source) throws IOException {
    return new SessionState(readBytes(source));
  }
}
