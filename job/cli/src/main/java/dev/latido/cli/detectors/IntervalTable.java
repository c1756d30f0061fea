package dev.latido.cli.detectors;

import dev.latido.cli.sheet.Sheet;
import dev.latido.dsp.pairing.Pair;
import dev.latido.dsp.published.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The filter-bank study's table: pulses for each R wave, and P-P against R-R intervals. */
final class IntervalTable {
  private final Sheet sheet =
      new Sheet(
          "patient_id",
          "r_waves",
          "pulses",
          "hit_rate_percent",
          "intervals",
          "rr_ms",
          "pp_ms",
          "mean_error_percent",
          "median_error_percent");
  private final List<Pair> pooled = new ArrayList<>();
  private int recordings;
  private int allBeats;
  private int allPulses;

  void add(String patientId, DetectedEvents findings) {
    List<Pair> pairs = findings.pairs().stream().filter(pair -> pair.rrSeconds() > 0).toList();
    int beats = findings.times(Source.ECG).length;
    int pulses = findings.times(Source.PPG).length;
    addRow(patientId, beats, pulses, pairs);
    pooled.addAll(pairs);
    recordings++;
    allBeats += beats;
    allPulses += pulses;
  }

  /** Ends the table with a row for all recordings together, if there are several. */
  Sheet finish() {
    if (recordings > 1) {
      addRow(EvaluateCommand.POOLED, allBeats, allPulses, pooled);
    }
    return sheet;
  }

  private void addRow(String name, int beats, int pulses, List<Pair> pairs) {
    sheet.add(
        name,
        beats,
        pulses,
        100.0 * pulses / beats,
        pairs.size(),
        1000 * mean(pairs, Pair::rrSeconds),
        1000 * mean(pairs, Pair::ppSeconds),
        mean(pairs, Pair::errorPercent),
        median(pairs.stream().mapToDouble(Pair::errorPercent).sorted().toArray()));
  }

  private static double median(double[] sorted) {
    int n = sorted.length;
    return n == 0 ? Double.NaN : (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
  }

  private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> value) {
    return pairs.stream().mapToDouble(value).average().orElse(Double.NaN);
  }
}
