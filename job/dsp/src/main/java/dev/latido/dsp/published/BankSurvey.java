package dev.latido.dsp.published;

import dev.latido.dsp.filter.Fir;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/** Tries every band of a filter bank at several orders on a whole signal, and chooses one. */
public final class BankSurvey {
  public static final double WINDOW_SECONDS = FeatureWindow.SECONDS;

  /** The orders tried, over the sampling rate. Below these, neighbouring bands blur into one. */
  public static final List<Double> FILTER_SECONDS = List.of(0.3, 0.4, 0.5, 0.6);

  /** The Tecno Lógicas paper's order: 120 at 300 Hz, and 50 at 125 Hz. */
  public static final double PUBLISHED_FILTER_SECONDS = 0.4;

  /** The order stops rising once the prominence is this close to the best. */
  private static final double GOOD_ENOUGH = 0.98;

  /** Less is what rounding leaves of a constant, in any unit that a sensor uses. */
  private static final double FLAT = 1e-12;

  /** One filter, and the {@link Prominence} of its output over the whole signal. */
  public record Trial(Band band, double filterSeconds, double prominence) {}

  private final Source source;
  private final double[] signal;
  private final List<Trial> trials = new ArrayList<>();

  /** The signal is at the source's rate, finite, and without its baseline. */
  public BankSurvey(Source source, double[] signal) {
    this.source = source;
    this.signal = signal;
    for (double seconds : FILTER_SECONDS) {
      for (Band band : source.bank()) {
        trials.add(trial(band, seconds));
      }
    }
  }

  /** For how long the signal is not a flat line. */
  public double liveSeconds() {
    return Arrays.stream(signal).filter(x -> Math.abs(x) > FLAT).count() / source.rateHz();
  }

  /** By order, and then by band. */
  public List<Trial> trials() {
    return List.copyOf(trials);
  }

  public Trial trial(Band band, double filterSeconds) {
    Prominence prominence = new Prominence(source.rateHz(), Integer.MAX_VALUE);
    for (double sample : filtered(band, filterSeconds)) {
      prominence.add(source.upright(sample));
    }
    return new Trial(band, filterSeconds, prominence.value());
  }

  /** The most prominent band at the lowest order that is nearly as good as any. */
  public Trial chosen() {
    double best = trials.stream().mapToDouble(Trial::prominence).max().orElseThrow();
    return trials.stream()
        .filter(trial -> trial.prominence >= Math.min(best, GOOD_ENOUGH * best))
        .min(Comparator.comparingDouble(Trial::filterSeconds).thenComparing(t -> -t.prominence))
        .orElseThrow();
  }

  /** The band-passed signal, with the filter's delay taken off. */
  public double[] filtered(Band band, double filterSeconds) {
    Fir filter = new Fir(band.taps(filterSeconds, source.rateHz()));
    int delay = (int) filter.delay();
    double[] output = new double[signal.length + delay];
    for (int i = 0; i < output.length; i++) {
      output[i] = filter.next(i < signal.length ? signal[i] : 0);
    }
    return Arrays.copyOfRange(output, delay, output.length);
  }

  /** The times in seconds at which the streaming histogram detector finds events. */
  public double[] events(Trial trial) {
    BankDetector detector =
        new BankDetector(
            source, List.of(trial.band), trial.filterSeconds, () -> new HistogramMethod(source));
    DoubleStream.Builder positions = DoubleStream.builder();
    for (double sample : signal) {
      detector.next(sample, positions);
    }
    detector.finish(positions);
    return positions.build().map(position -> position / source.rateHz()).toArray();
  }
}
