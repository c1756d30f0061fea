package dev.latido.cli.detectors;

import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.text.Table;
import dev.latido.connectors.recording.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** The job's alerts against the bedside alarms of the PhysioNet/CinC Challenge 2015. */
final class AlarmScores {
  private static final Set<String> VENTRICULAR =
      Set.of("VENTRICULAR_TACHYCARDIA", "VENTRICULAR_FIBRILLATION");
  private static final Map<String, Set<String>> ALERTS_BY_ALARM =
      Map.of(
          "Asystole",
          Set.of("ASYSTOLE"),
          "Bradycardia",
          Set.of("EXTREME_BRADYCARDIA"),
          "Tachycardia",
          Set.of("EXTREME_TACHYCARDIA"),
          "Ventricular_Tachycardia",
          VENTRICULAR,
          "Ventricular_Flutter_Fib",
          VENTRICULAR);

  /** The challenge's monitors sounded here. In a shorter excerpt they did so at its end. */
  private static final double ALARM_SECONDS = 300;

  /** An alert agrees with an alarm if it is open at any moment this long before it. */
  private static final double AGREES_SECONDS = 12;

  /** In the challenge's score a missed alarm weighs five times a false one. */
  private static final int MISS_WEIGHT = 5;

  private record Alarm(String kind, boolean isTrue) {}

  private record Outcome(Alarm alarm, boolean raised) {}

  private final List<Outcome> outcomes = new ArrayList<>();

  /** The job is run only if the recording has an alarm. */
  void add(Recording recording, Supplier<JobResults> job) {
    inHeader(recording.path())
        .or(() -> inTable(recording.path()))
        .ifPresent(
            alarm -> {
              double at = Math.min(ALARM_SECONDS, recording.durationSeconds());
              boolean raised =
                  job.get().alerts().stream()
                      .anyMatch(
                          one ->
                              ALERTS_BY_ALARM
                                      .getOrDefault(alarm.kind, Set.of())
                                      .contains(one.type())
                                  && one.fromSeconds() <= at
                                  && one.toSeconds() >= at - AGREES_SECONDS);
              outcomes.add(new Outcome(alarm, raised));
            });
  }

  /** The published headers end in two comments, such as "#Asystole" and "#False alarm". */
  private static Optional<Alarm> inHeader(Path recording) {
    if (!FileNames.extension(recording).equals("hea")) {
      return Optional.empty();
    }
    List<String> comments =
        TextFile.of(recording).head(100).stream()
            .filter(line -> line.startsWith("#"))
            .map(line -> line.substring(1).strip())
            .toList();
    return comments.stream()
        .filter(ALERTS_BY_ALARM::containsKey)
        .findFirst()
        .filter(kind -> comments.contains("True alarm") || comments.contains("False alarm"))
        .map(kind -> new Alarm(kind, comments.contains("True alarm")));
  }

  private static Optional<Alarm> inTable(Path recording) {
    Path file = recording.resolveSibling("alarms.csv");
    if (Files.exists(file)) {
      try (Table rows = Table.open(file, "record", "alarm", "is_true")) {
        while (rows.next()) {
          if (rows.text("record").equals(FileNames.stem(recording))) {
            if (!ALERTS_BY_ALARM.containsKey(rows.text("alarm"))
                || !rows.text("is_true").matches("(?i)true|false|0|1")) {
              throw rows.error(
                  "alarm must be one of "
                      + new TreeSet<>(ALERTS_BY_ALARM.keySet())
                      + ", and is_true must be true or false");
            }
            return Optional.of(
                new Alarm(rows.text("alarm"), rows.text("is_true").matches("(?i)true|1")));
          }
        }
      }
    }
    return Optional.empty();
  }

  Sheet finish() {
    Sheet sheet =
        new Sheet(
            "alarm",
            "true_raised",
            "true_missed",
            "false_raised",
            "false_silent",
            "sensitivity_percent",
            "specificity_percent",
            "score");
    for (String kind : new TreeSet<>(ALERTS_BY_ALARM.keySet())) {
      addRow(sheet, kind, outcomes.stream().filter(one -> one.alarm.kind.equals(kind)).toList());
    }
    addRow(sheet, EvaluateCommand.POOLED, outcomes);
    return sheet;
  }

  private static void addRow(Sheet sheet, String name, List<Outcome> some) {
    if (!some.isEmpty()) {
      long hits = count(some, true, true);
      long misses = count(some, true, false);
      long falses = count(some, false, true);
      long silent = count(some, false, false);
      sheet.add(
          name,
          hits,
          misses,
          falses,
          silent,
          100.0 * hits / (hits + misses),
          100.0 * silent / (silent + falses),
          100.0 * (hits + silent) / (hits + silent + falses + MISS_WEIGHT * misses));
    }
  }

  private static long count(List<Outcome> some, boolean isTrue, boolean raised) {
    return some.stream().filter(one -> one.alarm.isTrue == isTrue && one.raised == raised).count();
  }
}
