package dev.latido.cli.detectors;

import dev.latido.cli.plot.Axis;
import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import dev.latido.dsp.filter.Window;
import dev.latido.dsp.published.Band;
import dev.latido.dsp.published.BankSurvey;
import dev.latido.dsp.published.BankSurvey.Trial;
import dev.latido.dsp.published.LevelHistogram;
import dev.latido.dsp.published.Source;
import dev.latido.dsp.spectral.Welch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Plots a filter bank's survey. Waves are shown for one window in the middle of the recording. */
final class BankPlots {
  private static final int SPECTRUM_SECONDS = 4;
  private static final int BAND_PIXELS = 170;

  private final Source source;
  private final BankSurvey survey;
  private final Trial chosen;
  private final double[] signal;
  private final int from;
  private final int length;

  /** The signal must be at least one window long. */
  BankPlots(Source source, BankSurvey survey) {
    this.source = source;
    this.survey = survey;
    chosen = survey.chosen();
    signal = survey.filtered(Band.NONE, 0);
    length = (int) (BankSurvey.WINDOW_SECONDS * source.rateHz());
    from = (signal.length - length) / 2;
  }

  void addTo(Page page) {
    page.subheading(source.name())
        .facts(
            "Chosen band",
            chosen.band() + " Hz",
            "Order",
            "%d at %.0f Hz (%s s)"
                .formatted(
                    Band.order(chosen.filterSeconds(), source.rateHz()),
                    source.rateHz(),
                    chosen.filterSeconds()),
            "Prominence",
            Page.number(chosen.prominence(), 2))
        .plots(List.of(prominences(), spectrum()))
        .plots(bands())
        .plots(thresholds());
  }

  private Plot prominences() {
    Plot plot = new Plot("Prominence of each band", "Filter length (s)", "Prominence");
    double[] seconds = BankSurvey.FILTER_SECONDS.stream().mapToDouble(s -> s).toArray();
    for (Band band : source.bank()) {
      double[] values =
          survey.trials().stream()
              .filter(trial -> trial.band().equals(band))
              .mapToDouble(Trial::prominence)
              .toArray();
      plot.line(band + " Hz", seconds, values);
    }
    return plot.verticalRule(chosen.filterSeconds(), "chosen");
  }

  private Plot spectrum() {
    int segment = (int) (SPECTRUM_SECONDS * source.rateHz());
    Welch welch = new Welch(segment, segment / 2, segment, Window.HANN, source.rateHz());
    double topHz = 1.25 * source.bank().get(source.bank().size() - 1).highHz();
    double[] power = Arrays.copyOf(welch.of(signal).power(), (int) (topHz / welch.binHz()));
    return new Plot("Spectrum", Axis.of("Frequency (Hz)"), Axis.log("Power density"))
        .line("", 0, welch.binHz(), power)
        .span(chosen.band().lowHz(), chosen.band().highHz(), "chosen");
  }

  private List<Plot> bands() {
    List<Plot> plots = new ArrayList<>(List.of(wave("No band-pass", unit(), excerpt(Band.NONE))));
    for (Band band : source.bank()) {
      plots.add(wave(band + " Hz", unit(), excerpt(band)));
    }
    plots.forEach(plot -> plot.height(BAND_PIXELS));
    return plots;
  }

  private List<Plot> thresholds() {
    double[] upright = Arrays.stream(excerpt(chosen.band())).map(source::upright).toArray();
    double maximum = Math.max(Double.MIN_NORMAL, Arrays.stream(upright).max().orElseThrow());
    double[] scaled = Arrays.stream(upright).map(y -> LevelHistogram.TOP * y / maximum).toArray();
    LevelHistogram histogram = new LevelHistogram().count(length, i -> upright[i], maximum);
    double[] levels = IntStream.rangeClosed(0, LevelHistogram.TOP).asDoubleStream().toArray();
    double[] counts = Arrays.stream(levels).map(l -> histogram.countAt((int) l)).toArray();
    double[] smoothed = Arrays.stream(levels).map(l -> histogram.smoothedAt((int) l)).toArray();
    double[] events =
        Arrays.stream(survey.events(chosen))
            .filter(t -> sampleAt(t) >= 0 && sampleAt(t) < length)
            .toArray();
    return List.of(
        new Plot("Histogram of the chosen band", "Level", "Samples")
            .bars("Counts", levels, counts)
            .line("Smoothed", levels, smoothed)
            .verticalRule(histogram.thresholdLevel(), "threshold"),
        wave("Detection in the chosen band", "Level", scaled)
            .marks("Found", events, Arrays.stream(events).map(t -> scaled[sampleAt(t)]).toArray())
            .horizontalRule(histogram.thresholdLevel(), "threshold"));
  }

  private int sampleAt(double seconds) {
    return (int) Math.round(seconds * source.rateHz()) - from;
  }

  private String unit() {
    return source == Source.ECG ? "ECG (mV)" : "PPG";
  }

  private double[] excerpt(Band band) {
    return Arrays.copyOfRange(survey.filtered(band, chosen.filterSeconds()), from, from + length);
  }

  private Plot wave(String title, String unit, double[] values) {
    return new Plot(title, "Time (s)", unit)
        .line("", from / source.rateHz(), 1 / source.rateHz(), values);
  }
}
