package dev.latido.cli.report;

import java.util.Locale;

/** Times from a recording's start, as the report shows them. */
final class Clock {
  private Clock() {}

  /** Returns h:mm:ss. */
  static String text(double seconds) {
    long whole = Math.max(0, Math.round(seconds));
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }
}
