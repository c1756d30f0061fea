package dev.latido.cli.report;

import dev.latido.cli.plot.Badge;
import dev.latido.cli.plot.Page;
import dev.latido.connectors.recording.Recording;
import dev.latido.schema.Modality;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The page that shows an analysis. It streams the result files, and shares a fixed number of points
 * and strips among the recordings, so that its size hardly grows with their length or number.
 */
public final class Report {
  public static final String FILE_NAME = "report.html";

  private static final int TREND_POINTS_IN_ALL = 24_000;
  private static final int MOST_TREND_POINTS = 720;
  private static final int LEAST_TREND_POINTS = 30;
  private static final int POOLED_POINTS = 3000;
  private static final int STRIPS_IN_ALL = 40;
  private static final int MOST_ALERT_STRIPS = 5;
  private static final int MOST_SECTIONS = 500;
  private static final int MOST_LISTED_ALERTS = 300;

  private final List<RecordingResults> patients;
  private final Agreement pooled = new Agreement(POOLED_POINTS);
  private final Page page = new Page("Analysis report");

  private Report(Path folder, List<Recording> recordings) {
    int points =
        Math.max(
            LEAST_TREND_POINTS,
            Math.min(MOST_TREND_POINTS, TREND_POINTS_IN_ALL / recordings.size()));
    List<RecordingResults> all =
        recordings.stream().map(recording -> new RecordingResults(recording, points)).toList();
    ResultRow.read(folder.resolve("vitals.csv"), all, RecordingResults::addVitals);
    ResultRow.read(
        folder.resolve("alerts.csv"), all, (patient, row) -> patient.alerts.add(patient.id(), row));
    ResultRow.read(
        folder.resolve("late-potentials.csv"),
        all,
        (patient, row) -> patient.latePotentials.add(row));
    ResultRow.read(folder.resolve("rhythm.csv"), all, RecordingResults::addRhythm);
    ResultRow.read(folder.resolve("activity.csv"), all, RecordingResults::addActivity);
    ResultRow.read(folder.resolve("summary.csv"), all, (patient, row) -> patient.summary = row);
    ResultRow.read(folder.resolve("pairs.csv"), all, this::addPair);
    Map<RecordingResults, Integer> urgencies =
        all.stream().collect(Collectors.toMap(patient -> patient, RecordingResults::urgency));
    patients =
        all.stream()
            .sorted(Comparator.comparing(patient -> urgencies.getOrDefault(patient, 0)))
            .toList();
    chooseStrips();
    ResultRow.read(folder.resolve("beats.csv"), all, Report::addBeat);
    ResultRow.read(folder.resolve("pulses.csv"), all, Report::addPulse);
  }

  /**
   * Returns the page.
   *
   * @param folder holds the complete result files
   * @param failures one line for each input that was not analysed, or not to its end
   */
  public static String html(Path folder, List<Recording> recordings, List<String> failures) {
    Report report = new Report(folder, recordings);
    report.writeSummary(failures);
    report.writeFindings();
    report.writeRecordings();
    return report.page.html();
  }

  private void addPair(RecordingResults patient, ResultRow row) {
    patient.agreement.add(row.number("rr_ms"), row.number("pp_ms"));
    pooled.add(row.number("rr_ms"), row.number("pp_ms"));
  }

  private static void addBeat(RecordingResults patient, ResultRow row) {
    patient.beats++;
    String name =
        switch (row.text("label")) {
          case "VENTRICULAR" -> "Ventricular beats";
          case "SUPRAVENTRICULAR" -> "Supraventricular beats";
          default -> "Beats";
        };
    patient.strips.forEach(strip -> strip.mark(Modality.ECG, name, row.number("time_s")));
  }

  private static void addPulse(RecordingResults patient, ResultRow row) {
    patient.pulses++;
    patient.strips.forEach(strip -> strip.mark(Modality.PPG, "Pulses", row.number("time_s")));
  }

  /** The first alert of each type gets a strip, and an example follows where there is room. */
  private void chooseStrips() {
    int each = Math.max(1, STRIPS_IN_ALL / patients.size());
    for (RecordingResults patient : patients.subList(0, Math.min(STRIPS_IN_ALL, patients.size()))) {
      Set<String> types = new HashSet<>();
      for (AlertSpan episode : patient.alerts.episodes()) {
        if (types.add(episode.type())
            && patient.strips.size() < Math.min(each, MOST_ALERT_STRIPS)) {
          patient.strips.add(Strip.around(episode, patient));
        }
      }
      if (patient.strips.size() < each) {
        patient.strips.add(Strip.example(patient));
      }
    }
  }

  private void writeSummary(List<String> failures) {
    page.paragraph(
        "Times count from each recording's start. The CSV files beside this page hold every result.");
    page.facts(
        "Recordings", counted(patients.size()),
        "Length",
            Clock.text(
                patients.stream()
                    .mapToDouble(patient -> patient.recording.durationSeconds())
                    .sum()),
        "Beats", counted(patients.stream().mapToLong(patient -> patient.beats).sum()),
        "Pulses", counted(patients.stream().mapToLong(patient -> patient.pulses).sum()),
        "Alerts", counted(alertCount()));
    if (!failures.isEmpty()) {
      page.heading("Not analysed");
      failures.forEach(page::paragraph);
    }
    page.heading("Summary");
    page.table(
        List.of(
            "Recording",
            "Most urgent alert",
            "Alerts",
            "Length",
            "Beats",
            "Pulses",
            "P-P error (%)"),
        patients.stream().map(Report::summaryRow).toList());
    SummaryFigures.write(page, patients);
  }

  private static List<Object> summaryRow(RecordingResults patient) {
    Optional<AlertSpan> worst = patient.alerts.episodes().stream().findFirst();
    return List.of(
        patient.id(),
        worst.<Object>map(episode -> new Badge(episode.priority(), episode.type())).orElse("None"),
        patient.alerts.count(),
        Clock.text(patient.recording.durationSeconds()),
        patient.recording.stream(Modality.ECG).isPresent()
            ? counted(patient.beats)
            : Page.number(Double.NaN, 0),
        patient.recording.stream(Modality.PPG).isPresent()
            ? counted(patient.pulses)
            : Page.number(Double.NaN, 0),
        Page.number(patient.agreement.errorPercent(), 2));
  }

  private void writeFindings() {
    page.heading("Alerts");
    List<AlertSpan> episodes =
        patients.stream()
            .flatMap(patient -> patient.alerts.episodes().stream())
            .sorted(Comparator.comparing(AlertSpan::priority))
            .toList();
    if (episodes.isEmpty()) {
      page.paragraph("No alert was raised.");
    } else {
      Alerts.write(page, episodes, alertCount(), MOST_LISTED_ALERTS);
    }
    List<List<Object>> studies =
        patients.stream()
            .flatMap(patient -> patient.latePotentials.rows(patient.id()).stream())
            .toList();
    if (!studies.isEmpty()) {
      page.heading("Late potentials").table(LatePotentials.COLUMNS, studies);
    }
    if (patients.stream().filter(patient -> !patient.agreement.isEmpty()).count() > 1) {
      pooled.write(page.heading("R-R against P-P, all recordings"));
    }
  }

  private void writeRecordings() {
    page.heading("Recordings");
    if (patients.size() > STRIPS_IN_ALL) {
      page.note(
          "The %d most urgent have waveforms, and up to %d have trends. Analyse any other alone to see its waveforms."
              .formatted(STRIPS_IN_ALL, MOST_SECTIONS));
    }
    for (int index = 0; index < Math.min(MOST_SECTIONS, patients.size()); index++) {
      RecordingSection section = new RecordingSection(patients.get(index));
      page.section(section.summary(), index == 0, section::write);
    }
  }

  private int alertCount() {
    return patients.stream().mapToInt(patient -> patient.alerts.count()).sum();
  }

  private static String counted(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
