package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A patient's session as it stood at a checkpoint, which never changes. The checkpoint's thread
 * writes it straight from the session. If the task's thread wants to go on with the session before
 * that, it leaves bytes behind. They hold no settings, so a restore works by those then in force.
 */
public final class SavedSession {
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(128 * 1024));

  private @Nullable PatientSession session;
  private byte @Nullable [] bytes;
  private int awaitedWrites;

  /** The session must not change until {@link #release} has returned. */
  public SavedSession(PatientSession session) {
    this.session = session;
  }

  SavedSession(byte[] bytes) {
    this.bytes = bytes;
  }

  public synchronized PatientSession restore(String patientId, SessionSettings settings) {
    return StateIo.restore(
        bytes != null ? bytes : copyOf(contents()), new PatientSession(patientId, settings));
  }

  /** Notes one more checkpoint that holds this state. */
  synchronized void awaitWrite() {
    awaitedWrites++;
  }

  /** Lets the session go. No checkpoint that begins from now on may hold this state. */
  synchronized void release() {
    if (session != null && awaitedWrites > 0) {
      bytes = copyOf(contents());
    }
    session = null;
  }

  /** Writes the length, then the bytes. */
  void writeTo(DataOutputView target) throws IOException {
    ByteBuffer contents;
    synchronized (this) {
      contents = contents();
      awaitedWrites--;
    }
    target.writeInt(contents.limit());
    target.write(contents.array(), contents.arrayOffset(), contents.limit());
  }

  private synchronized ByteBuffer contents() {
    if (session != null) {
      session.prefetcher().fetch();
      return StateIo.save(session, SCRATCH.get()).flip();
    }
    if (bytes == null) {
      throw new IllegalStateException(
          "a patient's state was read after its checkpoints had been written;"
              + " use the heap state backend, with no changelog");
    }
    return ByteBuffer.wrap(bytes);
  }

  private static byte[] copyOf(ByteBuffer contents) {
    int start = contents.arrayOffset();
    return Arrays.copyOfRange(contents.array(), start, start + contents.limit());
  }
}
