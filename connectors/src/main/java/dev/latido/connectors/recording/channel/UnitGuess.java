package dev.latido.connectors.recording.channel;

import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Source;
import dev.latido.schema.Modality;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Infers a unit that the file does not state from the size of the values in its first minutes. */
final class UnitGuess {
  private static final int PROBED_SECONDS = 120;
  private static final int MOST_PROBED_SAMPLES = 250_000;

  /** Two seconds hold a beat at any rate above 30 a minute. */
  private static final double WINDOW_SECONDS = 2;

  /** A lead's swing lies in this range, which spans the factor 1,000 between neighbouring units. */
  private static final double LEAST_SWING_MILLIVOLTS = 0.03;

  private static final double MOST_SWING_MILLIVOLTS = 30;

  private UnitGuess() {}

  /** Returns V, mV or uV for leads that share a unit. */
  static String voltage(Source source, List<Integer> leads, double rateHz) {
    double swing = swing(source, leads, rateHz);
    if (swing > MOST_SWING_MILLIVOLTS) {
      return "uV";
    }
    return swing > 0 && swing < LEAST_SWING_MILLIVOLTS ? "V" : "mV";
  }

  /** The usual range of the largest lead within two seconds, in the file's own unit. */
  static double swing(Source source, List<Integer> leads, double rateHz) {
    int window = (int) (WINDOW_SECONDS * rateHz);
    double swing = 0;
    for (double[] lead : probe(source, leads, rateHz)) {
      DoubleStream swings =
          IntStream.iterate(0, from -> from < lead.length, from -> from + window)
              .mapToObj(from -> Arrays.stream(lead, from, Math.min(lead.length, from + window)))
              .map(values -> values.filter(Double::isFinite).summaryStatistics())
              .mapToDouble(values -> values.getMax() - values.getMin());
      // The upper quartile, since a lead is often loose for much of the first minutes.
      swing = Math.max(swing, quantile(swings.filter(size -> size > 0), 0.75));
    }
    return swing;
  }

  /** Returns the unit in which these axes measure gravity, if there is one. */
  static Optional<String> acceleration(Source source, List<Integer> axes, double rateHz) {
    double[][] values = probe(source, axes, rateHz);
    DoubleStream sizes =
        IntStream.range(0, values[0].length)
            .mapToDouble(i -> Math.sqrt(Arrays.stream(values).mapToDouble(a -> a[i] * a[i]).sum()));
    double size = quantile(sizes, 0.5);
    // Running adds up to 1 g to the median; an axis that is absent may take away much of it.
    double least = axes.size() == 3 ? 0.7 : 0.3;
    return Stream.of("g", "m/s2", "mg")
        .filter(
            unit -> {
              double gravities = size * Units.factor(Modality.ACCELEROMETER, unit).orElseThrow();
              return gravities > least && gravities < 1.9;
            })
        .findFirst();
  }

  static double quantile(DoubleStream values, double share) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(int) (share * sorted.length)];
  }

  static double[][] probe(Source source, List<Integer> indexes, double rateHz) {
    int wanted = (int) Math.min(MOST_PROBED_SAMPLES, PROBED_SECONDS * rateHz);
    double[][] values = new double[indexes.size()][wanted];
    int count = 0;
    try (BlockReader reader = source.read(indexes)) {
      for (Block block; count < wanted && (block = reader.next()) != null; ) {
        for (int i = 0; i < block.length() && count < wanted; i++, count++) {
          for (int channel = 0; channel < values.length; channel++) {
            values[channel][count] =
                block.calibrations().get(channel).apply(block.raw()[channel][i]);
          }
        }
      }
    }
    int length = count;
    return Arrays.stream(values).map(all -> Arrays.copyOf(all, length)).toArray(double[][]::new);
  }
}
