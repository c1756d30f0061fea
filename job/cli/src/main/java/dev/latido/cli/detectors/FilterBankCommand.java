package dev.latido.cli.detectors;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.plot.Page;
import dev.latido.cli.recording.Opened;
import dev.latido.cli.recording.OutputOptions;
import dev.latido.cli.recording.RecordingOptions;
import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.published.BankSurvey;
import dev.latido.dsp.published.Source;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Repeats the filter-bank study on recordings, with a number in place of its choice by eye. */
@Command(
    name = "filter-bank",
    description = {
      "Runs the ECG and PPG filter banks, and chooses a band and an order.",
      "The choice is by peak prominence. Detection is compared with and without the band-pass,"
          + " and a page plots each band, the spectrum and the histogram with its threshold."
    })
public final class FilterBankCommand implements Callable<Integer> {
  private static final String PAGE = "filter-bank.html";
  private static final String TRIALS = "filter-bank.csv";
  private static final String COMPARISON = "filter-bank-detection.csv";

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private RecordingOptions reading;
  @Mixin private OutputOptions output;

  @Parameters(arity = "1..*", paramLabel = "RECORD", description = "Recordings, or their folders.")
  private List<Path> inputs = new ArrayList<>();

  private final Sheet trials = BankReport.newTrials();
  private final Sheet comparison = BankReport.newComparison();
  private final Map<String, List<BankPlots>> plots = new LinkedHashMap<>();
  private boolean skippedAny;

  @Override
  public Integer call() {
    AnalysisSettings settings = common.settings().analysis();
    PrintWriter err = spec.commandLine().getErr();
    Opened opened = reading.openAll(inputs, err);
    try (OutputFolder folder = output.open(PAGE, TRIALS, COMPARISON)) {
      opened.recordings().forEach(recording -> survey(recording, settings));
      if (plots.isEmpty()) {
        throw new UsageException("no recording has an ECG or a PPG that a filter bank can use");
      }
      trials.save(folder, TRIALS);
      comparison.save(folder, COMPARISON);
      folder.write(PAGE, page().html());
      folder.commit();
      comparison.print("The histogram detector through each filter", spec.commandLine().getOut());
      err.println("Wrote " + SafeText.forTerminal(folder.path().resolve(PAGE).toString()));
    }
    return skippedAny ? ExitCode.USAGE : opened.exitCode();
  }

  private void survey(Recording recording, AnalysisSettings settings) {
    DetectedEvents findings = new DetectedEvents(recording, settings);
    for (Source source : Source.values()) {
      if (!DetectedEvents.has(recording, source)) {
        continue;
      }
      BankReport report = new BankReport(recording, source, findings);
      if (report.survey().liveSeconds() < BankSurvey.WINDOW_SECONDS) {
        skippedAny = true;
        String note =
            "%s: its %s is flat, missing or shorter than %s s"
                .formatted(recording.path(), source, BankSurvey.WINDOW_SECONDS);
        spec.commandLine().getErr().println("latido: " + SafeText.forTerminal(note));
        continue;
      }
      report.addTrials(trials);
      report.addComparison(comparison);
      plots
          .computeIfAbsent(recording.patientId(), id -> new ArrayList<>())
          .add(new BankPlots(source, report.survey()));
    }
  }

  private Page page() {
    Page page =
        new Page("Filter banks")
            .paragraph(
                "Each band is tried at each order, and the one whose peaks are most prominent is"
                    + " chosen. To use a choice in the stream, set ecg.published.band and"
                    + " ecg.published.filter-seconds, or the same under ppg.");
    comparison
        .addTo(page)
        .note(
            "Hit rate is events for each R wave. F1 is against the labels beside the recording,"
                + " or else against the detector that the settings select.");
    String first = plots.keySet().iterator().next();
    plots.forEach(
        (patientId, banks) ->
            page.section(
                patientId, patientId.equals(first), part -> banks.forEach(b -> b.addTo(part))));
    return page;
  }
}
