package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A patient's session as it stood at one moment. Its bytes never change, and are made by whichever
 * thread needs them first: the checkpoint's, or the task's when it wants to go on with the session.
 * They hold no settings, so a restore works by those then in force.
 */
public final class SavedSession {
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(128 * 1024));

  private @Nullable PatientSession session;
  private byte[] bytes;

  /** The session must not change until {@link #letSessionGo} has returned. */
  public SavedSession(PatientSession session) {
    this.session = session;
    this.bytes = new byte[0];
  }

  SavedSession(byte[] bytes) {
    this.bytes = bytes;
  }

  public PatientSession restore(String patientId, SessionSettings settings) {
    return StateIo.restore(bytes(), new PatientSession(patientId, settings));
  }

  synchronized void letSessionGo() {
    if (session != null) {
      ByteBuffer written = StateIo.save(session, SCRATCH.get());
      bytes = Arrays.copyOf(written.array(), written.position());
      session = null;
    }
  }

  synchronized byte[] bytes() {
    letSessionGo();
    return bytes;
  }
}
