package dev.latido.cli.detectors;

import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Recording;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.published.Band;
import dev.latido.dsp.published.BankSurvey;
import dev.latido.dsp.published.BankSurvey.Trial;
import dev.latido.dsp.published.Source;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** One filter bank's survey of one recording, as rows of the command's two tables. */
final class BankReport {
  /** As before the streaming pulse detector. */
  private static final double PPG_BASELINE_HZ = 0.5;

  private final Recording recording;
  private final Source source;
  private final DetectedEvents findings;
  private final BankSurvey survey;

  BankReport(Recording recording, Source source, DetectedEvents findings) {
    this.recording = recording;
    this.source = source;
    this.findings = findings;
    survey = new BankSurvey(source, source == Source.ECG ? ecg(findings) : ppg(findings));
  }

  static Sheet newTrials() {
    return new Sheet("patient_id", "signal", "band_hz", "filter_seconds", "order", "prominence");
  }

  static Sheet newComparison() {
    return new Sheet(
        "patient_id",
        "signal",
        "filter",
        "band_hz",
        "filter_seconds",
        "prominence",
        "events",
        "hit_rate_percent",
        "reference",
        "f1_percent");
  }

  BankSurvey survey() {
    return survey;
  }

  void addTrials(Sheet sheet) {
    for (Trial trial : survey.trials()) {
      sheet.add(
          recording.patientId(),
          source,
          trial.band().toString(),
          trial.filterSeconds(),
          Band.order(trial.filterSeconds(), source.rateHz()),
          trial.prominence());
    }
  }

  /** Detection through the chosen filter, through the published one, and through none. */
  void addComparison(Sheet sheet) {
    Optional<Labels> labels = Labels.beside(recording.path(), source);
    double published = BankSurvey.PUBLISHED_FILTER_SECONDS;
    compare(sheet, "chosen", survey.chosen(), labels);
    compare(sheet, "published", survey.trial(source.publishedBand(), published), labels);
    compare(sheet, "none", survey.trial(Band.NONE, 0), labels);
  }

  private void compare(Sheet sheet, String filter, Trial trial, Optional<Labels> labels) {
    double[] events = survey.events(trial);
    double tolerance = DetectionScore.TOLERANCE_MS / 1e3;
    DetectionScore score =
        labels
            .map(known -> known.score(events, tolerance))
            .orElseGet(() -> DetectionScore.of(findings.times(source), events, tolerance));
    sheet.add(
        recording.patientId(),
        source,
        filter,
        trial.band().toString(),
        trial.filterSeconds(),
        trial.prominence(),
        events.length,
        100.0 * events.length / findings.times(Source.ECG).length,
        labels.isPresent() ? "labels" : "detector",
        score.f1());
  }

  /** The frames hold the best channel as a streaming detector gets it, and at its rate. */
  private static double[] ecg(DetectedEvents findings) {
    DoubleStream.Builder millivolts = DoubleStream.builder();
    for (EcgFrame frame : findings.all(EcgFrame.class).toList()) {
      for (short microvolts : frame.waveMicrovolts()) {
        millivolts.add(microvolts / 1e3);
      }
    }
    return millivolts.build().toArray();
  }

  private static double[] ppg(DetectedEvents findings) {
    IirFilter highPass =
        new IirFilter(Butterworth.highPass(1, PPG_BASELINE_HZ, Source.PPG.rateHz()));
    DoubleStream.Builder wave = DoubleStream.builder();
    for (PpgFrame frame : findings.all(PpgFrame.class).toList()) {
      for (float sample : frame.wave()) {
        wave.add(highPass.next(sample));
      }
    }
    return wave.build().toArray();
  }
}
