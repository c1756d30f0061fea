package dev.latido.cli.motion;

import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import dev.latido.connectors.result.CsvTable;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.dsp.spectral.MotionBands;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Collects comparisons, without their signals, and writes the tables and the page. */
final class ComparisonReport {
  private static final String SCORES = "filters.csv";
  private static final String RANKING = "ranking.csv";
  private static final String PAGE = "compare-filters.html";
  static final List<String> FILES = List.of(SCORES, RANKING, PAGE);

  private record Entry(
      String name,
      String axis,
      MotionBands bands,
      List<FilterScore> scores,
      List<Plot> spectra,
      List<Plot> waveforms) {}

  private final List<Entry> entries = new ArrayList<>();

  void add(FilterComparison comparison) {
    TrialPlots plots = new TrialPlots(comparison);
    entries.add(
        new Entry(
            comparison.trial().name(),
            comparison.axisLabel(),
            comparison.bands(),
            FilterScore.ranked(comparison.scores()),
            plots.spectra(),
            plots.waveforms()));
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  void write(OutputFolder folder) {
    CsvTable scores =
        folder.table(
            SCORES,
            columns(
                m -> m.column,
                "record",
                "axis",
                "band2_low_hz",
                "band2_high_hz",
                "rank",
                "filter"));
    for (Entry entry : entries) {
      for (int i = 0; i < entry.scores.size(); i++) {
        scores.cell(entry.name).cell(entry.axis);
        scores.number(entry.bands.lowHz(), 2).number(entry.bands.highHz(), 2);
        endRow(scores, i + 1, entry.scores.get(i));
      }
    }
    CsvTable table = folder.table(RANKING, columns(m -> m.column, "rank", "filter"));
    List<FilterScore> ranking = ranking();
    for (int i = 0; i < ranking.size(); i++) {
      endRow(table, i + 1, ranking.get(i));
    }
    folder.write(PAGE, page().html());
  }

  void printRanking(PrintWriter out) {
    List<String> titles = columns(m -> m.title, "Rank", "Filter ");
    out.println(String.join("  ", titles));
    for (List<String> row : rows(ranking())) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < row.size(); i++) {
        String gap = " ".repeat(Math.max(0, titles.get(i).length() - row.get(i).length()));
        cells.add(i == 1 ? row.get(i) + gap : gap + row.get(i));
      }
      out.println(String.join("  ", cells));
    }
    out.flush();
  }

  private Page page() {
    List<String> titles = columns(m -> m.title, "Rank", "Filter");
    Page page =
        new Page("Motion filters compared")
            .paragraph(
                "Band 2 is where the motion's power lies, and band 1 runs from 0 up to it. "
                    + "\"none\" is the moving PPG itself, and \"stream\" is the job's whole motion stage.")
            .heading("Mean of " + entries.size() + (entries.size() == 1 ? " record" : " records"))
            .table(titles, rows(ranking()))
            .note(
                "Residual is the coherence with the motion after filtering, as a share of that before. "
                    + "Power is the output's from 0.5 to 8 Hz, as a share of the input's. "
                    + "Similarity is the resting hand's coherence with the moving PPG, as a share of the output's. "
                    + "Coherence and correlation are with the resting hand, and the rank is by correlation. "
                    + "With no resting hand it is by residual and then by power, neither of which shows whether the pulse survived.");
    for (Entry entry : entries) {
      String band =
          Page.number(entry.bands.lowHz(), 1) + "-" + Page.number(entry.bands.highHz(), 1);
      page.section(
          entry.name,
          entry.equals(entries.get(0)),
          section ->
              section
                  .facts("Most coherent axis", entry.axis, "Band 2", band + " Hz")
                  .table(titles, rows(entry.scores))
                  .plots(entry.spectra)
                  .subheading("Where the motion is strongest, 0.5-8 Hz")
                  .plots(entry.waveforms));
    }
    return page;
  }

  private List<FilterScore> ranking() {
    return FilterScore.ranked(entries.stream().flatMap(entry -> entry.scores.stream()).toList());
  }

  private static void endRow(CsvTable table, int rank, FilterScore score) {
    table.cell(rank).cell(score.filter());
    for (FilterMetric measure : FilterMetric.values()) {
      table.number(score.get(measure), measure.decimals + 1);
    }
    table.endRow();
  }

  private static List<List<String>> rows(List<FilterScore> ranked) {
    List<List<String>> rows = new ArrayList<>();
    for (FilterScore score : ranked) {
      String rank = Integer.toString(rows.size() + 1);
      rows.add(columns(m -> Page.number(score.get(m), m.decimals), rank, score.filter()));
    }
    return rows;
  }

  private static List<String> columns(Function<FilterMetric, String> text, String... first) {
    return Stream.concat(Arrays.stream(first), Arrays.stream(FilterMetric.values()).map(text))
        .toList();
  }
}
