package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A patient's session as Flink holds it. It comes out of a checkpoint or a copy as bytes, and the
 * operator builds it with the settings then in force, so no settings are stored with the state.
 */
public final class SessionState {
  private static final int SCRATCH_BYTES = 128 * 1024;
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(SCRATCH_BYTES));

  private @Nullable PatientSession session;

  /** Valid until the session is next opened. A checkpoint's thread may read it. */
  private volatile byte @Nullable [] saved;

  /** The state of a new patient. */
  public SessionState() {}

  SessionState(byte[] saved) {
    this.saved = saved.length == 0 ? null : saved;
  }

  /** Returns the session, which the caller may change. */
  public PatientSession open(String patientId, SessionSettings settings) {
    byte[] bytes = saved;
    if (session == null) {
      PatientSession fresh = new PatientSession(patientId, settings);
      session = bytes == null ? fresh : StateIo.restore(bytes, fresh);
    }
    if (bytes != null) {
      saved = null;
    }
    return session;
  }

  /** The saved form, in a buffer that is good until this thread saves another. */
  ByteBuffer view() {
    byte[] bytes = saved;
    if (bytes != null || session == null) {
      return ByteBuffer.wrap(bytes == null ? new byte[0] : bytes);
    }
    return StateIo.save(session, SCRATCH.get()).flip();
  }

  /** A deep copy. The checkpoint that made it necessary can then write the same bytes. */
  SessionState copy() {
    ByteBuffer view = view();
    byte[] bytes = new byte[view.limit()];
    view.get(bytes);
    saved = bytes.length == 0 ? null : bytes;
    return new SessionState(bytes);
  }
}
