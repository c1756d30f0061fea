package dev.latido.connectors.recording.clock;

/** Time stamps that fit no steady sampling rate. */
public final class ClockException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long line;

  ClockException(long line, String cause) {
    super(cause);
    this.line = line;
  }

  public long line() {
    return line;
  }
}
