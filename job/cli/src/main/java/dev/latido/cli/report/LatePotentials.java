package dev.latido.cli.report;

import dev.latido.cli.plot.Badge;
import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One recording's latest late-potential study for each filter; an assessable one if there is any.
 */
final class LatePotentials {
  static final List<String> COLUMNS =
      List.of(
          "Recording",
          "Filter",
          "Verdict",
          "At",
          "QRSd (ms)",
          "LAS40 (ms)",
          "RMS40 (µV)",
          "Noise (µV)",
          "Beats",
          "Positive studies");

  /** The level below which the end of the QRS counts as low amplitude. */
  private static final double LOW_AMPLITUDE_MICROVOLTS = 40;

  private static final double TERMINAL_MS = 40;

  private final Map<String, ResultRow> latest = new LinkedHashMap<>();
  private final Map<String, Integer> studies = new HashMap<>();
  private final Map<String, Integer> positives = new HashMap<>();

  void add(ResultRow row) {
    String filter = row.text("filter");
    latest.merge(
        filter,
        row,
        (earlier, later) -> isAssessable(later) || !isAssessable(earlier) ? later : earlier);
    studies.merge(filter, 1, Integer::sum);
    positives.merge(filter, row.text("verdict").equals("POSITIVE") ? 1 : 0, Integer::sum);
  }

  List<List<Object>> rows(String patientId) {
    List<List<Object>> rows = new ArrayList<>();
    latest.forEach(
        (filter, row) ->
            rows.add(
                List.of(
                    patientId,
                    row.words("filter"),
                    verdict(row),
                    Clock.text(row.number("time_s")),
                    Page.number(row.number("qrsd_ms"), 0),
                    Page.number(row.number("las40_ms"), 0),
                    Page.number(row.number("rms40_uv"), 1),
                    Page.number(row.number("noise_uv"), 2),
                    row.text("beats"),
                    positives.get(filter) + " of " + studies.get(filter))));
    return rows;
  }

  List<Plot> plots() {
    return latest.values().stream()
        .filter(row -> !row.text("magnitude_uv").isEmpty())
        .map(LatePotentials::plot)
        .toList();
  }

  private static Plot plot(ResultRow row) {
    double offsetMs = row.number("offset_ms");
    return new Plot(
            "Averaged beat, %s filter: %s"
                .formatted(row.words("filter"), row.words("verdict").toLowerCase(Locale.ROOT)),
            "Time from the R peak (ms)",
            "Vector magnitude (µV)")
        .line(
            "",
            row.number("trace_start_ms"),
            1000 / row.number("trace_rate_hz"),
            row.numbers("magnitude_uv"))
        .span(offsetMs - TERMINAL_MS, offsetMs, "")
        .verticalRule(row.number("onset_ms"), "Onset")
        .verticalRule(offsetMs, "Offset")
        .horizontalRule(LOW_AMPLITUDE_MICROVOLTS, "40 µV");
  }

  private static Object verdict(ResultRow row) {
    if (!isAssessable(row)) {
      return "Not assessable: " + row.words("reason").toLowerCase(Locale.ROOT);
    }
    String wide = row.text("wide_qrs").equals("true") ? ", wide QRS" : "";
    return new Badge(
        row.text("verdict").equals("POSITIVE") ? Badge.Tone.MEDIUM : Badge.Tone.GOOD,
        row.words("verdict") + wide);
  }

  private static boolean isAssessable(ResultRow row) {
    return !row.text("verdict").equals("NOT_ASSESSABLE");
  }
}
