package dev.latido.cli.motion;

import static dev.latido.cli.motion.FilterComparison.WELCH;
import static dev.latido.cli.motion.Trial.RATE_HZ;

import dev.latido.cli.plot.Axis;
import dev.latido.cli.plot.Plot;
import dev.latido.dsp.signal.Series;
import dev.latido.dsp.spectral.SegmentSpectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Draws one comparison: its spectra and coherences, and each output where the motion is worst. */
final class TrialPlots {
  private static final int SHOWN_BINS = (int) (12 / WELCH.binHz());
  private static final int EXCERPT_SAMPLES = (int) (8 * RATE_HZ);

  /** More lines than these, beside the inputs, cannot be told apart. */
  private static final int OUTPUTS_OVERLAID = 3;

  private final FilterComparison comparison;
  private final Trial trial;
  private final List<String> ranking;

  TrialPlots(FilterComparison comparison) {
    this.comparison = comparison;
    trial = comparison.trial();
    ranking = FilterScore.ranked(comparison.scores()).stream().map(FilterScore::filter).toList();
  }

  List<Plot> spectra() {
    Map<String, SegmentSpectra> waves = new LinkedHashMap<>();
    waves.put("moving", WELCH.of(trial.moving()));
    ranking.stream()
        .filter(name -> !name.equals(ComparedFilters.NONE))
        .limit(OUTPUTS_OVERLAID)
        .forEach(name -> waves.put(name, WELCH.of(comparison.output(name))));
    SegmentSpectra motion = WELCH.of(trial.axes()[comparison.axis()]);

    Plot power = overFrequency("Spectra", Axis.log("Power density (unit²/Hz)"));
    Plot withMotion = coherences("Coherence with axis " + comparison.axisLabel(), waves, motion);
    waves.forEach((name, wave) -> add(power, name, wave.power()));
    List<Plot> plots = new ArrayList<>(List.of(power, withMotion));
    double[] restingWave = trial.resting();
    if (restingWave != null) {
      SegmentSpectra resting = WELCH.of(restingWave);
      add(power, "resting", resting.power());
      plots.add(coherences("Coherence with the resting hand", waves, resting));
    }
    add(power, "axis " + comparison.axisLabel(), motion.power());
    return plots;
  }

  /** One plot for each contender, best first, with every wave scaled to an RMS of 1. */
  List<Plot> waveforms() {
    int from = worstStretch();
    double[] resting = trial.resting();
    double[] beside = excerpt(resting == null ? trial.moving() : resting, from);
    List<Plot> plots = new ArrayList<>();
    for (String name : ranking) {
      plots.add(
          new Plot(name, "Time (s)", "PPG (RMS)")
              .height(170)
              .line(name, from / RATE_HZ, 1 / RATE_HZ, excerpt(comparison.output(name), from))
              .line(resting == null ? "moving" : "resting", from / RATE_HZ, 1 / RATE_HZ, beside));
    }
    return plots;
  }

  private Plot coherences(String title, Map<String, SegmentSpectra> waves, SegmentSpectra other) {
    Plot plot = overFrequency(title, Axis.of("Coherence").range(0, 1));
    waves.forEach((name, wave) -> add(plot, name, wave.coherence(other)));
    return plot;
  }

  private Plot overFrequency(String title, Axis y) {
    return new Plot(title, Axis.of("Frequency (Hz)"), y)
        .span(comparison.bands().lowHz(), comparison.bands().highHz(), "band 2");
  }

  private static void add(Plot plot, String name, double[] bins) {
    plot.line(name, 0, WELCH.binHz(), Arrays.copyOf(bins, SHOWN_BINS));
  }

  private int worstStretch() {
    double[] motion = FilterComparison.pulseBand(trial.axes()[comparison.axis()]);
    int worst = FilterComparison.LEARNING_SAMPLES;
    for (int from = worst; from + EXCERPT_SAMPLES <= motion.length; from += (int) RATE_HZ) {
      worst = rms(motion, from) > rms(motion, worst) ? from : worst;
    }
    return worst;
  }

  private static double[] excerpt(double[] wave, int from) {
    double[] band = FilterComparison.pulseBand(wave);
    double rms = rms(band, from);
    return Arrays.stream(band, from, from + EXCERPT_SAMPLES).map(value -> value / rms).toArray();
  }

  private static double rms(double[] wave, int from) {
    return Series.rms(wave, from, from + EXCERPT_SAMPLES);
  }
}
