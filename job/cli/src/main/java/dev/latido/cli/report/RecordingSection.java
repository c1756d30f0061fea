package dev.latido.cli.report;

import dev.latido.cli.plot.Axis;
import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.Numbers;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** One recording's part of the report: its trends, strips and plots. */
final class RecordingSection {

  private final RecordingResults patient;
  private final double unitSeconds;
  private final Axis time;

  RecordingSection(RecordingResults patient) {
    this.patient = patient;
    double seconds = patient.recording.durationSeconds();
    unitSeconds = seconds > 3 * 3600 ? 3600 : seconds > 600 ? 60 : 1;
    time =
        Axis.of(unitSeconds == 1 ? "Time (s)" : unitSeconds == 60 ? "Time (min)" : "Time (h)")
            .range(0, seconds / unitSeconds);
  }

  String summary() {
    Map<String, Integer> counts = patient.alerts.countsByType();
    String alerts =
        counts.entrySet().stream()
            .map(type -> type.getKey() + (type.getValue() > 1 ? " ×" + type.getValue() : ""))
            .collect(Collectors.joining(", "));
    return patient.id() + " · " + (counts.isEmpty() ? "no alerts" : alerts);
  }

  /** Only a recording that was given strips gets the larger plots. */
  void write(Page page) {
    Recording recording = patient.recording;
    String streams =
        recording.streams().stream()
            .map(
                stream ->
                    "%s %s at %s Hz"
                        .formatted(
                            stream.modality(),
                            String.join(", ", stream.labels()),
                            Numbers.shown(stream.rateHz())))
            .collect(Collectors.joining("; "));
    page.note(
        "Read as "
            + recording.format()
            + ": "
            + streams
            + "."
            + recording.startedAt().map(start -> " Started " + start + ".").orElse(""));
    recording.ignored().forEach(note -> page.note("Ignored: " + note + "."));
    recording.warnings().forEach(note -> page.note("Warning: " + note + "."));
    writeTrends(page);
    if (patient.strips.isEmpty()) {
      return;
    }
    try {
      Strip.fill(patient);
      patient.strips.forEach(strip -> strip.write(page));
    } catch (RecordingException failure) {
      page.note("The waveforms could not be read again: " + failure.getMessage());
    }
    if (!patient.agreement.isEmpty()) {
      patient.agreement.write(page);
    }
    if (!patient.latePotentials.plots().isEmpty()) {
      page.plots(patient.latePotentials.plots());
      page.note("The last 40 ms of the filtered QRS are shaded.");
    }
  }

  private void writeTrends(Page page) {
    if (patient.heartRate.isEmpty()) {
      page.paragraph("No heart rate could be trusted. vitals.csv gives the reasons.");
    } else {
      Plot rate = trend("Heart rate", "bpm", patient.heartRate).height(240);
      if (!patient.heartRate.isCoarse()
          && !patient.ecgRate.isEmpty()
          && !patient.pulseRate.isEmpty()) {
        patient.ecgRate.drawMeans(rate, "ECG alone", unitSeconds);
        patient.pulseRate.drawMeans(rate, "PPG alone", unitSeconds);
      }
      patient
          .alerts
          .spans(patient.recording.durationSeconds())
          .forEach((from, to) -> rate.span(from / unitSeconds, to / unitSeconds, ""));
      Set<String> labelled = new HashSet<>();
      for (AlertSpan episode : patient.alerts.episodes()) {
        if (labelled.add(episode.type())) {
          rate.span(
              episode.onsetSeconds() / unitSeconds,
              episode.onsetSeconds() / unitSeconds,
              episode.type());
        }
      }
      page.plot(rate);
    }
    List<Plot> others = new ArrayList<>();
    if (!patient.spo2.isEmpty()) {
      others.add(trend("SpO2", "%", patient.spo2));
    }
    if (!patient.breaths.isEmpty()) {
      others.add(trend("Breathing rate", "breaths a minute", patient.breaths));
    }
    if (patient.fibrillation.highest() > 0) {
      others.add(course("Atrial fibrillation", "% of the time", patient.fibrillation, 100));
    }
    if (patient.steps.highest() > 0) {
      others.add(course("Steps", "steps a minute", patient.steps, patient.steps.highest()));
    }
    if (!others.isEmpty()) {
      page.plots(others);
    }
  }

  private Plot trend(String name, String unit, BinnedTrend trend) {
    // A steady sign must look steady, so the axis spans at least a few units.
    double margin = Math.max(2, (trend.highest() - trend.lowest()) / 8);
    Axis values =
        Axis.of(unit)
            .range(
                Math.max(0, trend.lowest() - margin),
                Math.min(unit.equals("%") ? 100.5 : Double.MAX_VALUE, trend.highest() + margin));
    Plot plot = overTime(name, values);
    trend.drawMeans(
        plot,
        trend.isCoarse() ? "Mean of " + Math.round(trend.binSeconds()) + " s" : name,
        unitSeconds);
    if (trend.isCoarse()) {
      trend.drawExtremes(plot, unitSeconds);
    }
    return plot;
  }

  private Plot course(String name, String unit, BinnedTrend trend, double most) {
    Plot plot = overTime(name, Axis.of(unit).range(-0.05 * most, 1.08 * most));
    trend.drawMeans(plot, "", unitSeconds);
    return plot;
  }

  private Plot overTime(String name, Axis values) {
    Plot plot = new Plot(name, time, values).height(180);
    patient
        .recording
        .startedAt()
        .flatMap(RecordingSection::timeOfDay)
        .ifPresent(start -> plot.clockFrom(start, unitSeconds));
    return plot;
  }

  /** Empty for a start that a file gives in another form, or in UTC and so not as local time. */
  private static Optional<LocalDateTime> timeOfDay(String start) {
    try {
      return Optional.of(LocalDateTime.parse(start.replace(' ', 'T')));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
