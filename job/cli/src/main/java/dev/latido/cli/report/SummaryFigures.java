package dev.latido.cli.report;

import dev.latido.cli.plot.Page;
import java.util.List;
import java.util.stream.Stream;

/** Shows {@code summary.csv}: as headline figures for one recording, and as a table for several. */
final class SummaryFigures {
  private record Figure(String title, String column, double perUnit, int decimals) {
    double of(RecordingResults patient) {
      return patient.summary == null ? Double.NaN : patient.summary.number(column) / perUnit;
    }

    String shown(RecordingResults patient) {
      return Page.number(of(patient), decimals);
    }
  }

  private static final List<Figure> FIGURES =
      List.of(
          new Figure("Worn (min)", "worn_s", 60, 1),
          new Figure("Readable (min)", "readable_s", 60, 1),
          new Figure("Mean rate (bpm)", "heart_rate_mean_bpm", 1, 0),
          new Figure("Lowest", "heart_rate_lowest_bpm", 1, 0),
          new Figure("Highest", "heart_rate_highest_bpm", 1, 0),
          new Figure("Resting", "heart_rate_resting_bpm", 1, 0),
          new Figure("Pauses", "pauses", 1, 0),
          new Figure("Longest pause (s)", "longest_pause_s", 1, 1),
          new Figure("Ventricular beats", "ventricular_beats", 1, 0),
          new Figure("Supraventricular", "supraventricular_beats", 1, 0),
          new Figure("Fibrillation (min)", "fibrillation_s", 60, 1),
          new Figure("Mean SpO2 (%)", "spo2_mean_percent", 1, 0),
          new Figure("Under 90% (min)", "spo2_under_90_s", 60, 1),
          new Figure("Desaturations/h", "desaturations_per_hour", 1, 1),
          new Figure("Breaths a minute", "breaths_mean_per_min", 1, 0),
          new Figure("Steps", "steps", 1, 0),
          new Figure("Falls", "falls", 1, 0),
          new Figure("Incidents", "incidents", 1, 0));

  private SummaryFigures() {}

  /** A figure that no recording has is left out. */
  static void write(Page page, List<RecordingResults> patients) {
    List<Figure> known =
        FIGURES.stream()
            .filter(
                figure -> patients.stream().anyMatch(patient -> !Double.isNaN(figure.of(patient))))
            .toList();
    if (patients.size() == 1) {
      page.facts(
          known.stream()
              .flatMap(figure -> Stream.of(figure.title, figure.shown(patients.get(0))))
              .toArray(String[]::new));
    } else if (!known.isEmpty()) {
      page.table(
          Stream.concat(Stream.of("Recording"), known.stream().map(Figure::title)).toList(),
          patients.stream()
              .map(
                  patient ->
                      Stream.concat(
                              Stream.of(patient.id()),
                              known.stream().map(figure -> figure.shown(patient)))
                          .toList())
              .toList());
    }
  }
}
