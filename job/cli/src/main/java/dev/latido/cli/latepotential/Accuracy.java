package dev.latido.cli.latepotential;

import dev.latido.cli.plot.Axis;
import dev.latido.cli.plot.Plot;
import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.text.Table;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.latepotential.LatePotentialStudy.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Each filter and rule against labels, by each subject's last study. One that is not assessable is
 * counted apart, and enters no share.
 */
final class Accuracy {
  private static final String LABEL = "has_late_potential";

  private record Counts(String filter, String rule, int tp, int fn, int fp, int tn, int unjudged) {
    double sensitivity() {
      return 100.0 * tp / (tp + fn);
    }

    double specificity() {
      return 100.0 * tn / (tn + fp);
    }
  }

  private final List<Subject> subjects;
  private final Map<String, Boolean> labels;
  private final List<Counts> counts = new ArrayList<>();

  Accuracy(List<Subject> subjects, Map<String, Boolean> labels, List<Filter> filters) {
    this.subjects = subjects.stream().filter(s -> labels.containsKey(s.patientId())).toList();
    this.labels = labels;
    for (Filter filter : filters) {
      for (int needed : List.of(1, 2, 3)) {
        count(filter, needed + " of 3", row -> row.criteriaMet() >= needed);
      }
      count(
          filter,
          "2 of 3, or beat to beat",
          row -> row.criteriaMet() >= 2 || row.beatToBeatPositive());
    }
  }

  static Map<String, Boolean> readLabels(Path file) {
    Map<String, Boolean> labels = new HashMap<>();
    try (Table table = Table.open(file, "patient_id", LABEL)) {
      while (table.next()) {
        boolean label =
            switch (table.text(LABEL).toLowerCase(Locale.ROOT)) {
              case "true", "1" -> true;
              case "false", "0" -> false;
              default ->
                  throw table.error(
                      SafeText.quoted(table.text(LABEL)) + " is not true or false in " + LABEL);
            };
        if (labels.put(table.text("patient_id"), label) != null) {
          throw table.error(SafeText.quoted(table.text("patient_id")) + " is labelled twice");
        }
      }
    }
    return labels;
  }

  Sheet sheet() {
    Sheet sheet =
        new Sheet(
            "filter",
            "rule",
            "tp",
            "fn",
            "fp",
            "tn",
            "not_assessable",
            "sensitivity_percent",
            "specificity_percent",
            "ppv_percent",
            "npv_percent");
    for (Counts c : counts) {
      sheet.add(
          c.filter,
          c.rule,
          c.tp,
          c.fn,
          c.fp,
          c.tn,
          c.unjudged,
          c.sensitivity(),
          c.specificity(),
          100.0 * c.tp / (c.tp + c.fp),
          100.0 * c.tn / (c.tn + c.fn));
    }
    return sheet;
  }

  Plot rocSpace() {
    Plot plot =
        new Plot(
                "ROC space",
                Axis.of("100 - specificity (%)").range(-3, 103),
                Axis.of("Sensitivity (%)").range(-3, 103))
            .height(380);
    for (Counts c : counts) {
      plot.marks(
          c.filter + ", " + c.rule,
          new double[] {100 - c.specificity()},
          new double[] {c.sensitivity()});
    }
    return plot.line("Chance", new double[] {0, 100}, new double[] {0, 100});
  }

  private void count(Filter filter, String rule, Predicate<LatePotentialStudy> isPositive) {
    int[] cells = new int[5];
    for (Subject subject : subjects) {
      LatePotentialStudy row = subject.last(filter);
      boolean present = labels.getOrDefault(subject.patientId(), false);
      int cell = (present ? 0 : 2) + (isPositive.test(row) ? 0 : 1);
      cells[row.verdict() == Verdict.NOT_ASSESSABLE ? 4 : cell]++;
    }
    counts.add(new Counts(filter.name(), rule, cells[0], cells[1], cells[2], cells[3], cells[4]));
  }
}
