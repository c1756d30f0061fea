package dev.latido.connectors.recording.channel;

import dev.latido.connectors.recording.SignalStream.Member;
import dev.latido.connectors.recording.source.Numbers;
import dev.latido.connectors.recording.source.Source;
import dev.latido.schema.Modality;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what a file states and its first minutes contradict. It only warns. */
final class Plausibility {
  /** A thousand times either of these is the size of an ECG. */
  private static final double LEAST_SWING_MILLIVOLTS = 0.006;

  private static final double MOST_SWING_MILLIVOLTS = 100;

  /** The ratio of red to infrared is about 0.5 in health, and reaches this only near 70% SpO2. */
  private static final double LARGEST_LIGHT_RATIO = 1.5;

  private static final double WINDOW_SECONDS = 4;

  private Plausibility() {}

  /** Of leads that share a stated unit. */
  static Optional<String> ofVoltage(Source source, List<Member> leads) {
    Member first = leads.get(0);
    if (leads.stream().anyMatch(lead -> lead.factor() != first.factor())) {
      return Optional.empty();
    }
    double swing =
        first.factor()
            * UnitGuess.swing(
                source, leads.stream().map(Member::index).toList(), first.signal().rateHz());
    double change =
        swing > MOST_SWING_MILLIVOLTS
            ? 1e-3
            : swing > LEAST_SWING_MILLIVOLTS / 50 && swing < LEAST_SWING_MILLIVOLTS ? 1e3 : 1;
    return change == 1
        ? Optional.empty()
        : Optional.of(
            "in its stated unit %s the ECG is a thousand times too %s; if that unit is wrong, give --unit ecg=%s"
                .formatted(
                    first.unit(),
                    change > 1 ? "small" : "large",
                    spelling(first.factor() * change)));
  }

  private static String spelling(double millivolts) {
    return Stream.of("V", "mV", "uV", "nV")
        .filter(
            unit ->
                Math.abs(Units.factor(Modality.ECG, unit).orElseThrow() / millivolts - 1) < 1e-6)
        .findFirst()
        .orElse(Numbers.shown(1000 * millivolts) + "uV");
  }

  static Optional<String> ofLights(Source source, List<Member> channels) {
    List<Member> lights =
        Stream.of("RED", "INFRARED")
            .flatMap(label -> channels.stream().filter(one -> one.label().equals(label)).limit(1))
            .toList();
    if (lights.size() < 2) {
      return Optional.empty();
    }
    double rateHz = lights.get(0).signal().rateHz();
    double[][] light = UnitGuess.probe(source, lights.stream().map(Member::index).toList(), rateHz);
    int window = (int) (WINDOW_SECONDS * rateHz);
    int step = (int) Math.ceil(rateHz / 8);
    DoubleStream ratios =
        IntStream.range(0, light[0].length / window)
            .mapToDouble(
                n ->
                    pulsation(light[0], n * window, window, step)
                        / pulsation(light[1], n * window, window, step));
    // The lower quartile, since motion and noise bring the ratio near 1 or above for a while.
    return UnitGuess.quantile(ratios, 0.25) < LARGEST_LIGHT_RATIO
        ? Optional.empty()
        : Optional.of(
            "red pulses far more than infrared, so the two may be swapped; if so, give --channel %d=ppg:infrared --channel %d=ppg:red"
                .formatted(lights.get(0).signal().number(), lights.get(1).signal().number()));
  }

  /**
   * The light's change within an eighth of a second, as a share of its level. NaN without a level.
   */
  private static double pulsation(double[] light, int from, int count, int step) {
    double level = Arrays.stream(light, from, from + count).average().orElse(0);
    double change =
        IntStream.range(from + step, from + count)
            .mapToDouble(i -> Math.abs(light[i] - light[i - step]))
            .average()
            .orElse(0);
    return level > 10 * change ? change / level : Double.NaN;
  }
}
