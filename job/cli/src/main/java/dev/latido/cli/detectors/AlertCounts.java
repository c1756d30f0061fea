package dev.latido.cli.detectors;

import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** How many physiological alerts of each priority the recordings raise. */
final class AlertCounts {
  private final Sheet sheet = new Sheet("patient_id", "hours", "high", "medium", "low");
  private final List<JobResults.Raised> all = new ArrayList<>();
  private double hours;
  private int recordings;

  void add(Recording recording, JobResults job) {
    addRow(recording.patientId(), recording.durationSeconds() / 3600, job.alerts());
    all.addAll(job.alerts());
    hours += recording.durationSeconds() / 3600;
    recordings++;
  }

  Sheet finish() {
    if (recordings > 1) {
      addRow(EvaluateCommand.POOLED, hours, all);
    }
    return sheet;
  }

  private void addRow(String name, double length, List<JobResults.Raised> alerts) {
    Map<String, Long> counts =
        alerts.stream()
            .collect(Collectors.groupingBy(JobResults.Raised::priority, Collectors.counting()));
    sheet.add(
        name,
        length,
        counts.getOrDefault("HIGH", 0L),
        counts.getOrDefault("MEDIUM", 0L),
        counts.getOrDefault("LOW", 0L));
  }
}
