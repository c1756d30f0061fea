package dev.latido.connectors.result;

/** A place for results that cannot be used. The message is one line, safe to print. */
public final class OutputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public OutputException(Object path, String cause) {
    super(SafeText.forTerminal(path + ": " + cause));
  }
}
