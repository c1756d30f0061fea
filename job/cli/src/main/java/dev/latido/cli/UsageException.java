package dev.latido.cli;

/** The command was used wrongly, or given wrong input. The message is one line for the user. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }
}
