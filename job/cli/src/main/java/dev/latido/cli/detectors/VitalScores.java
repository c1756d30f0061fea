package dev.latido.cli.detectors;

import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.mat.MatVariables;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.text.Table;
import dev.latido.schema.VitalsRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** The pulse rate and the breathing rate against their references. */
final class VitalScores {
  /** A reading stands until the next is due. */
  private static final double FRESH_SECONDS = 1.999;

  /** The Signal Processing Cup's windows last 8 s, and follow one another by 2 s. */
  private static final int WINDOW_SECONDS = 8;

  private static final int STEP_SECONDS = 2;

  /** A pulse rate that has not come by now counts as 0. */
  private static final double LONGEST_START_SECONDS = 20;

  private static final int BREATHING_SECONDS = 32;

  /** The errors of the scored windows, and of all windows whether each had a fresh reading. */
  private record Score(DoubleSummaryStatistics errors, DoubleSummaryStatistics answered) {
    Score() {
      this(new DoubleSummaryStatistics(), new DoubleSummaryStatistics());
    }
  }

  private final Sheet sheet =
      new Sheet("patient_id", "vital", "windows", "mean_error_per_min", "coverage_percent");
  private final List<Score> rates = new ArrayList<>();
  private final List<Score> breaths = new ArrayList<>();

  /** The job is run only if the recording has a reference. */
  void add(Recording recording, Supplier<JobResults> job) {
    NavigableMap<Double, Double> trueRates = trueRates(recording.path());
    if (!trueRates.isEmpty()) {
      rates.add(
          addRow(
              recording.patientId(),
              "pulse_rate",
              rate(trueRates, job.get().readings(VitalsRecord::getPulseRateBpm))));
    }
    double[] trueBreaths = trueBreaths(recording);
    if (trueBreaths.length > 0) {
      breaths.add(
          addRow(
              recording.patientId(),
              "breathing",
              breathing(
                  trueBreaths,
                  recording.durationSeconds(),
                  job.get().readings(VitalsRecord::getBreathsPerMin))));
    }
  }

  /**
   * A window with no reading is scored on the last one, so withholding does not lower the error.
   */
  private static Score rate(
      NavigableMap<Double, Double> truth, NavigableMap<Double, Double> readings) {
    Score score = new Score();
    truth.forEach(
        (end, bpm) -> {
          Map.Entry<Double, Double> last = readings.floorEntry(end + 1e-3);
          score.answered.accept(last != null && end - last.getKey() < FRESH_SECONDS ? 100 : 0);
          if (last != null || end >= LONGEST_START_SECONDS) {
            score.errors.accept(Math.abs(bpm - (last == null ? 0 : last.getValue())));
          }
        });
    return score;
  }

  private static Score breathing(
      double[] truth, double seconds, NavigableMap<Double, Double> readings) {
    Score score = new Score();
    for (int second = BREATHING_SECONDS; second < Math.floor(seconds); second += STEP_SECONDS) {
      double end = second;
      DoubleSummaryStatistics inside =
          Arrays.stream(truth)
              .filter(time -> time > end - BREATHING_SECONDS && time <= end)
              .summaryStatistics();
      if (inside.getCount() > 1) {
        Double reading = readings.get(end);
        score.answered.accept(reading == null ? 0 : 100);
        if (reading != null) {
          score.errors.accept(
              Math.abs(
                  reading - 60 * (inside.getCount() - 1) / (inside.getMax() - inside.getMin())));
        }
      }
    }
    return score;
  }

  /** By the end of each window. */
  private static NavigableMap<Double, Double> trueRates(Path recording) {
    NavigableMap<Double, Double> truth = new TreeMap<>();
    Path table = recording.resolveSibling(FileNames.stem(recording) + ".rate.csv");
    Path trace = recording.resolveSibling(FileNames.stem(recording) + "_BPMtrace.mat");
    if (Files.exists(table)) {
      try (Table rows = Table.open(table, "end_s", "bpm")) {
        while (rows.next()) {
          truth.put(rows.number("end_s"), rows.number("bpm"));
        }
      }
    } else if (Files.exists(trace)) {
      double[][] bpm = MatVariables.read(trace).get("BPM0");
      if (bpm == null) {
        throw RecordingException.in(trace, "has no variable BPM0");
      }
      for (int i = 0; i < bpm[0].length; i++) {
        truth.put((double) WINDOW_SECONDS + STEP_SECONDS * i, bpm[0][i]);
      }
    }
    return truth;
  }

  private static double[] trueBreaths(Recording recording) {
    Path table = recording.path().resolveSibling(FileNames.stem(recording.path()) + ".breaths.csv");
    if (!Files.exists(table)) {
      return CapnoBaseLabels.beside(recording)
          .map(labels -> labels.seconds("co2_startexp_x"))
          .orElse(new double[0]);
    }
    DoubleStream.Builder times = DoubleStream.builder();
    try (Table rows = Table.open(table, "time_s")) {
      while (rows.next()) {
        times.add(rows.number("time_s"));
      }
    }
    return times.build().toArray();
  }

  private Score addRow(String name, String vital, Score score) {
    sheet.add(
        name,
        vital,
        score.answered.getCount(),
        score.errors.getCount() == 0 ? Double.NaN : score.errors.getAverage(),
        score.answered.getAverage());
    return score;
  }

  /** The pulse rate's error is pooled by record, and breathing's by window. */
  Sheet finish() {
    Score allRates = new Score();
    for (Score one : rates) {
      allRates.errors.accept(one.errors.getAverage());
      allRates.answered.combine(one.answered);
    }
    Score allBreaths = new Score();
    for (Score one : breaths) {
      allBreaths.errors.combine(one.errors);
      allBreaths.answered.combine(one.answered);
    }
    if (rates.size() > 1) {
      addRow(EvaluateCommand.POOLED, "pulse_rate", allRates);
    }
    if (breaths.size() > 1) {
      addRow(EvaluateCommand.POOLED, "breathing", allBreaths);
    }
    return sheet;
  }
}
