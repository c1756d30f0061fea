package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A patient's session as Flink holds it: either built or as bytes. It comes out of a checkpoint as
 * bytes, and the operator builds it with the settings then in force, so no settings are stored with
 * the state. A checkpoint's thread may write it while the task's thread copies it.
 */
public final class SessionState {
  private static final byte[] NEW = new byte[0];
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(128 * 1024));

  private @Nullable PatientSession session;
  private byte[] saved;

  /** The state of a new patient. */
  public SessionState() {
    this(NEW);
  }

  SessionState(byte[] saved) {
    this.saved = saved;
  }

  /** Returns the session, which the caller may change until this state is next copied. */
  public PatientSession open(String patientId, SessionSettings settings) {
    if (session == null) {
      PatientSession fresh = new PatientSession(patientId, settings);
      session = saved.length == 0 ? fresh : StateIo.restore(saved, fresh);
      saved = NEW;
    }
    return session;
  }

  /**
   * Returns a copy that shares nothing that can change. The built session moves to the copy, and
   * this state keeps its bytes: Flink goes on with the copy and only writes the original out, so
   * nothing has to be built again.
   */
  synchronized SessionState copy() {
    SessionState copy = new SessionState(saved);
    if (session != null) {
      ByteBuffer bytes = StateIo.save(session, SCRATCH.get()).flip();
      saved = new byte[bytes.limit()];
      bytes.get(saved);
      copy.session = session;
      session = null;
    }
    return copy;
  }

  /** Writes the length, then the bytes. */
  void writeTo(DataOutputView target) throws IOException {
    ByteBuffer bytes = bytes();
    target.writeInt(bytes.limit());
    target.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
  }

  private synchronized ByteBuffer bytes() {
    return session == null ? ByteBuffer.wrap(saved) : StateIo.save(session, SCRATCH.get()).flip();
  }
}
