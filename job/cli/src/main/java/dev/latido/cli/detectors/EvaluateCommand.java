package dev.latido.cli.detectors;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.recording.Opened;
import dev.latido.cli.recording.OutputOptions;
import dev.latido.cli.recording.RecordingOptions;
import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.published.Source;
import dev.latido.pipeline.settings.LatidoSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Scores the analysis that the settings select against reference labels. */
@Command(
    name = "evaluate",
    description = {
      "Scores beats, pulses, rates and alerts against labels.",
      "Labels lie beside each recording, as NAME.atr or in the forms that docs/accuracy.md lists. A recording with ECG and PPG also gets its hit rate and the error of P-P against R-R intervals."
    })
public final class EvaluateCommand implements Callable<Integer> {
  static final String POOLED = "(all)";

  private static final String DETECTION = "detection.csv";
  private static final String INTERVALS = "intervals.csv";

  private static final String VITALS = "rates.csv";
  private static final String ALARMS = "alarm-scores.csv";
  private static final String ALERTS = "alert-counts.csv";

  private record Part(String file, String title, Sheet sheet) {}

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private RecordingOptions reading;
  @Mixin private OutputOptions output;

  @Parameters(arity = "1..*", paramLabel = "RECORD", description = "Recordings, or their folders.")
  private List<Path> inputs = new ArrayList<>();

  @Option(
      names = "--tolerance-ms",
      paramLabel = "MS",
      description = "How far a detection may lie from its label (default: ${DEFAULT-VALUE}).")
  private int toleranceMs = DetectionScore.TOLERANCE_MS;

  @Option(
      names = "--count-alerts",
      description = "Also count each recording's physiological alerts.")
  private boolean countsAlerts;

  private final VitalScores vitals = new VitalScores();
  private final AlarmScores alarms = new AlarmScores();
  private final AlertCounts alerts = new AlertCounts();
  private final Map<Source, Map<String, DetectionScore>> scores = new EnumMap<>(Source.class);
  private final IntervalTable intervals = new IntervalTable();

  @Override
  public Integer call() {
    if (toleranceMs < 1) {
      throw new UsageException("--tolerance-ms must be at least 1, not " + toleranceMs);
    }
    LatidoSettings settings = common.settings();
    Opened opened = reading.openAll(inputs, spec.commandLine().getErr());
    try (OutputFolder folder =
        output.isGiven() ? output.open(DETECTION, INTERVALS, VITALS, ALARMS, ALERTS) : null) {
      opened.recordings().forEach(recording -> evaluate(recording, settings));
      List<Part> parts =
          List.of(
              new Part(
                  DETECTION,
                  "Detections against labels, within " + toleranceMs + " ms",
                  detectionSheet()),
              new Part(INTERVALS, "Detected pulses against detected R waves", intervals.finish()),
              new Part(VITALS, "Rates against their references", vitals.finish()),
              new Part(ALARMS, "Alerts against bedside alarms", alarms.finish()),
              new Part(ALERTS, "Physiological alerts", alerts.finish()));
      if (parts.stream().allMatch(part -> part.sheet.isEmpty())) {
        throw new UsageException(
            "there is nothing to score: put labels such as NAME.atr beside a recording, give one with both ECG and PPG, or give --count-alerts");
      }
      parts.forEach(part -> part.sheet.print(part.title, spec.commandLine().getOut()));
      if (folder != null) {
        parts.forEach(part -> part.sheet.save(folder, part.file));
        folder.commit();
      }
    }
    return opened.exitCode();
  }

  private void evaluate(Recording recording, LatidoSettings settings) {
    Map<Recording, JobResults> ran = new HashMap<>();
    Supplier<JobResults> job =
        () -> ran.computeIfAbsent(recording, one -> new JobResults(one, settings));
    vitals.add(recording, job);
    alarms.add(recording, job);
    if (countsAlerts) {
      alerts.add(recording, job.get());
    }
    DetectedEvents findings = new DetectedEvents(recording, settings.analysis());
    for (Source source : Source.values()) {
      if (DetectedEvents.has(recording, source)) {
        Labels.beside(recording, source)
            .ifPresentOrElse(
                labels ->
                    scores
                        .computeIfAbsent(source, unused -> new LinkedHashMap<>())
                        .put(
                            recording.patientId(),
                            labels.score(findings.times(source), toleranceMs / 1e3)),
                () -> noteUnlabelled(recording, source));
      }
    }
    if (DetectedEvents.has(recording, Source.ECG) && DetectedEvents.has(recording, Source.PPG)) {
      intervals.add(recording.patientId(), findings);
    }
  }

  private void noteUnlabelled(Recording recording, Source source) {
    String note = recording.path() + ": its " + Labels.events(source) + " have no labels";
    spec.commandLine().getErr().println("latido: " + SafeText.forTerminal(note));
  }

  private Sheet detectionSheet() {
    Sheet sheet =
        new Sheet(
            "patient_id",
            "events",
            "matched",
            "extra",
            "missed",
            "sensitivity_percent",
            "predictivity_percent",
            "f1_percent");
    scores.forEach(
        (source, byPatient) -> {
          byPatient.forEach((patientId, score) -> addRow(sheet, patientId, source, score));
          if (byPatient.size() > 1) {
            addRow(
                sheet,
                POOLED,
                source,
                byPatient.values().stream().reduce(DetectionScore.NONE, DetectionScore::plus));
          }
        });
    return sheet;
  }

  private static void addRow(Sheet sheet, String name, Source source, DetectionScore score) {
    sheet.add(
        name,
        Labels.events(source),
        score.matched(),
        score.extra(),
        score.missed(),
        score.sensitivity(),
        score.predictivity(),
        score.f1());
  }
}
