package dev.latido.cli.demo;

import dev.latido.connectors.result.SafeText;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Ward;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The demo's beds as lines of text: the latest vitals and the open alerts. */
final class WardTable {
  private static final String ROW = "%-7s %5s %5s %5s %7s  %-24s %s";

  /** Vitals come a few seconds behind their time, with each checkpoint. */
  private static final Duration STALE = Duration.ofSeconds(12);

  private final List<Ward.Bed> beds;
  private final Map<String, VitalsRecord> vitals = new HashMap<>();
  private final Map<String, AlertRecord> open = new LinkedHashMap<>();

  WardTable(List<Ward.Bed> beds) {
    this.beds = beds;
  }

  void add(VitalsRecord record) {
    vitals.put(record.getPatientId(), record);
  }

  void add(AlertRecord alert) {
    if (alert.getState().equals("RAISED")) {
      open.put(alert.getAlertId(), alert);
    } else {
      open.remove(alert.getAlertId());
    }
  }

  /** One line about an alert that was raised or cleared. */
  static String describe(AlertRecord alert) {
    return SafeText.forTerminal(
        String.join(
            "  ",
            alert.getTime().toString().substring(11, 19) + " UTC",
            alert.getPatientId(),
            alert.getType() + " " + alert.getState(),
            "priority " + alert.getPriority()));
  }

  String render(Instant now) {
    StringBuilder text = new StringBuilder();
    text.append(ROW.formatted("Patient", "Heart", "Pulse", "SpO2", "Breaths", "Script", "Alerts"));
    for (Ward.Bed bed : beds) {
      VitalsRecord latest = vitals.get(bed.patientId());
      VitalsRecord shown =
          latest == null || latest.getTime().plus(STALE).isBefore(now)
              ? new VitalsRecord()
              : latest;
      String alerts =
          open.values().stream()
              .filter(alert -> alert.getPatientId().equals(bed.patientId()))
              .map(
                  alert ->
                      alert.getType() + " (" + alert.getPriority().toLowerCase(Locale.ROOT) + ")")
              .collect(Collectors.joining(", "));
      String row =
          ROW.formatted(
              bed.patientId(),
              whole(shown.getHeartRateBpm()),
              whole(shown.getPulseRateBpm()),
              whole(shown.getSpo2Percent()),
              whole(shown.getBreathsPerMin()),
              bed.description(),
              alerts);
      text.append('\n').append(SafeText.forTerminal(row.stripTrailing()));
    }
    return text.append('\n').toString();
  }

  private static String whole(@Nullable Double value) {
    return value == null ? "-" : Long.toString(Math.round(value));
  }
}
