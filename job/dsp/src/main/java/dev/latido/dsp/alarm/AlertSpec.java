package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * What is published of every alert of one type.
 *
 * @param name the alert's {@code type}, in capitals with underscores
 */
@API(status = API.Status.STABLE)
public record AlertSpec(String name, Alert.Priority priority, AlertType.Kind kind) {
  private static final String NOT_WATCHED = "_NOT_WATCHED";
  private static final String AFTER = "_AFTER_";

  /**
   * The alert {@code WHAT_AFTER_NAME}, of the same priority and kind. By that name it joins this
   * one's incident.
   */
  public AlertSpec sequel(String what) {
    return new AlertSpec(what + AFTER + name, priority, kind);
  }

  /** The type that this one is a sequel to, or else itself. */
  public static String originOf(String type) {
    int at = type.lastIndexOf(AFTER);
    return at < 0 || isOfFailure(type) ? type : type.substring(at + AFTER.length());
  }

  /** The technical alert for a part of the analysis that fails. */
  static AlertSpec notWatched(String part) {
    String name = part.toUpperCase(Locale.ROOT).replace('-', '_') + NOT_WATCHED;
    return new AlertSpec(name, Alert.Priority.MEDIUM, AlertType.Kind.TECHNICAL);
  }

  /** Whether alerts of this name tell of a failure. */
  static boolean isOfFailure(String name) {
    return name.endsWith(NOT_WATCHED);
  }

  AlertSpec transfer(StateIo io) {
    return new AlertSpec(io.text(name), io.choice(priority), io.choice(kind));
  }
}
