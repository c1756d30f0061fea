package dev.latido.cli.latepotential;

import dev.latido.cli.plot.Axis;
import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import dev.latido.cli.sheet.Sheet;
import dev.latido.dsp.latepotential.AveragedBeat;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.latepotential.LatePotentialStudy.Reason;
import dev.latido.dsp.latepotential.TerminalSpectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Shows the chosen filters' studies as a table and as plots. */
record StudyViews(List<Filter> filters) {
  /** The top of the QRS is cut off, so that the microvolts at its end can be seen. */
  private static final double TOP_MICROVOLTS = 120;

  private static final double FROM_MS = -120;
  private static final double TO_MS = 220;

  Sheet sheet(List<Subject> subjects) {
    Sheet sheet =
        new Sheet(
            "patient_id",
            "time_s",
            "filter",
            "verdict",
            "reason",
            "qrsd_ms",
            "las40_ms",
            "rms40_uv",
            "noise_uv",
            "beats",
            "rejected_beats",
            "criteria_met",
            "share_20_50_hz",
            "unfiltered_qrs_ms",
            "wide_qrs",
            "beat_to_beat_uv",
            "beat_to_beat_positive",
            "mains_hz");
    for (Subject subject : subjects) {
      subject.rows().stream()
          .filter(row -> filters.contains(row.filter()))
          .forEach(row -> add(sheet, subject.patientId(), row));
    }
    return sheet;
  }

  /** The columns that fit a screen. */
  Sheet summary(List<Subject> subjects) {
    return sheet(subjects)
        .only(
            "patient_id",
            "filter",
            "verdict",
            "reason",
            "qrsd_ms",
            "las40_ms",
            "rms40_uv",
            "noise_uv",
            "beats",
            "wide_qrs",
            "beat_to_beat_uv");
  }

  /** Adds a folding section on the subject's last study. */
  void addTo(Page page, Subject subject, boolean open) {
    List<String> verdicts =
        filters.stream().map(filter -> filter + " " + subject.last(filter).verdict()).toList();
    page.section(
        subject.patientId() + ": " + String.join(", ", verdicts),
        open,
        part -> describe(part, subject));
  }

  private void describe(Page page, Subject subject) {
    AveragedBeat average = subject.average();
    List<LatePotentialStudy> measured = new ArrayList<>();
    for (Filter filter : filters) {
      LatePotentialStudy row = subject.last(filter);
      if (row.reason() == Reason.NONE) {
        measured.add(row);
      } else {
        page.paragraph(filter + " is not assessable: " + explain(row));
      }
    }
    if (average == null || measured.isEmpty()) {
      return;
    }
    LatePotentialStudy first = measured.get(0);
    page.facts(
        "Beats used",
        first.beats() + " of " + (first.beats() + first.rejectedBeats()),
        "Noise",
        Page.number(first.noiseMicrovolts(), 2) + " µV",
        "Unfiltered QRS",
        Page.number(first.unfilteredQrsMs(), 0) + " ms",
        "Beat to beat",
        Page.number(first.beatToBeatMicrovolts(), 1)
            + (first.beatToBeatPositive() ? " µV, positive" : " µV"));
    if (first.wideQrs()) {
      page.paragraph("The QRS is wide before filtering. The criteria were not made for that.");
    }
    page.plots(measured.stream().map(StudyViews::magnitude).toList())
        .plots(List.of(leads(average), spectrum(average, first)));
  }

  private static String explain(LatePotentialStudy row) {
    return switch (row.reason()) {
      case LOW_RATE -> "the sampling rate is under 1,000 Hz.";
      case LOW_RESOLUTION -> "the resolution is coarser than 2.5 µV.";
      case TOO_FEW_BEATS -> "only " + row.beats() + " beats were good.";
      case TOO_NOISY -> Page.number(row.noiseMicrovolts(), 1) + " µV of noise remain.";
      case NO_QRS, NONE -> "the ends of the QRS were not found.";
    };
  }

  private static Plot magnitude(LatePotentialStudy row) {
    String title =
        "%s: QRSd %s ms, LAS40 %s ms, RMS %s µV"
            .formatted(
                row.filter(),
                Page.number(row.qrsdMs(), 0),
                Page.number(row.las40Ms(), 0),
                Page.number(row.rms40Microvolts(), 1));
    return new Plot(
            title,
            Axis.of("Time (ms)").range(FROM_MS, TO_MS),
            Axis.of("Vector magnitude (µV)").range(0, TOP_MICROVOLTS))
        .line("", row.traceStartMs(), 1000 / row.traceRateHz(), row.magnitudeMicrovolts())
        .span(row.offsetMs() - row.las40Ms(), row.offsetMs(), "")
        .verticalRule(row.onsetMs(), "onset")
        .verticalRule(row.offsetMs(), "offset")
        .horizontalRule(40, "40 µV");
  }

  private static Plot leads(AveragedBeat average) {
    Plot plot = new Plot("The averaged beat", "Time (ms)", "µV");
    List<String> names = List.of("X", "Y", "Z");
    for (int lead = 0; lead < names.size(); lead++) {
      plot.line(names.get(lead), -average.centre(), 1, average.leadsMicrovolts()[lead]);
    }
    return plot;
  }

  private static Plot spectrum(AveragedBeat average, LatePotentialStudy row) {
    double[] decibels =
        Arrays.stream(TerminalSpectrum.of(average, row.offsetMs()).shares())
            .map(share -> 10 * Math.log10(share))
            .toArray();
    return new Plot("Spectrum around the end of the QRS", "Frequency (Hz)", "Share a hertz (dB)")
        .line("", 0, 1, decibels)
        .span(20, 50, Page.number(100 * row.lowBandShare(), 1) + "%");
  }

  private static void add(Sheet sheet, String patientId, LatePotentialStudy row) {
    sheet.add(
        patientId,
        row.timeSeconds(),
        row.filter(),
        row.verdict(),
        row.reason() == Reason.NONE ? "" : row.reason(),
        row.qrsdMs(),
        row.las40Ms(),
        row.rms40Microvolts(),
        row.noiseMicrovolts(),
        row.beats(),
        row.rejectedBeats(),
        row.criteriaMet(),
        row.lowBandShare(),
        row.unfilteredQrsMs(),
        row.wideQrs(),
        row.beatToBeatMicrovolts(),
        row.beatToBeatPositive(),
        row.mainsHz());
  }
}
