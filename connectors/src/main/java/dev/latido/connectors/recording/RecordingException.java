package dev.latido.connectors.recording;

import dev.latido.connectors.result.SafeText;
import java.io.IOException;

/** An input that cannot be read. The message is one line, safe to print: where, what and why. */
public final class RecordingException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RecordingException(String message) {
    super(SafeText.forTerminal(message));
  }

  public static RecordingException in(Object file, String cause) {
    return new RecordingException(file + ": " + cause);
  }

  public static RecordingException atLine(Object file, long line, String cause) {
    return in(file + " line " + line, cause);
  }

  public static RecordingException atByte(Object file, long offset, String cause) {
    return in(file + " byte " + offset, cause);
  }

  public static RecordingException unreadable(Object file, IOException failure) {
    RecordingException wrapped = in(file, SafeText.cause(failure));
    wrapped.initCause(failure);
    return wrapped;
  }
}
