package dev.latido.cli.report;

import dev.latido.cli.plot.Badge;
import dev.latido.cli.plot.Page;
import dev.latido.pipeline.incident.AlertFamily;
import java.util.Comparator;
import java.util.Locale;

/**
 * An alert from when it was raised to when it cleared.
 *
 * @param clearedSeconds NaN if it still held at the recording's end
 * @param measured the value that raised it, with its unit; may be empty
 */
record AlertSpan(
    String patientId,
    String type,
    Badge.Tone priority,
    double onsetSeconds,
    double raisedSeconds,
    double clearedSeconds,
    String measured) {
  static final Comparator<AlertSpan> BY_URGENCY =
      Comparator.comparing(AlertSpan::priority)
          .thenComparingInt(
              span -> AlertFamily.mildness(span.type().toUpperCase(Locale.ROOT).replace(' ', '_')))
          .thenComparing(AlertSpan::raisedSeconds);

  static AlertSpan raised(String patientId, ResultRow row) {
    double value = row.number("value");
    String unit = row.text("unit").equals("1") ? "" : row.text("unit").replaceAll("[{}\\[\\]]", "");
    String measured =
        Double.isNaN(value)
            ? ""
            : (Page.number(value, value % 1 == 0 ? 0 : 1) + " " + unit).strip();
    return new AlertSpan(
        patientId,
        row.words("type"),
        Badge.Tone.valueOf(row.text("priority")),
        row.number("onset_s"),
        row.number("time_s"),
        Double.NaN,
        measured);
  }

  AlertSpan cleared(double seconds) {
    return new AlertSpan(patientId, type, priority, onsetSeconds, raisedSeconds, seconds, measured);
  }

  Badge badge() {
    String name = priority.name();
    return new Badge(priority, name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT));
  }
}
