package dev.latido.cli;

/** A command that was used rightly has failed. The message is one line for the user. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CommandException(String message) {
    super(message);
  }

  /** Says what failed, then the deepest cause. */
  public CommandException(String what, Throwable failure) {
    super(what + ": " + deepestMessage(failure), failure);
  }

  /** The first line of what the deepest cause says. */
  public static String deepestMessage(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = cause.getMessage();
    return message == null ? cause.toString() : message.lines().findFirst().orElse("");
  }
}
