package dev.latido.connectors.recording.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockFitTest {
  private static final int SECONDS = 60;

  /** Stamps the samples that are kept, as a device or a phone would. */
  private static Timeline fit(int[] samples, IntToDoubleFunction stamp) {
    ClockFit fit = new ClockFit();
    Arrays.stream(samples).forEach(sample -> fit.add(1.7e9 + stamp.applyAsDouble(sample), sample));
    return fit.finish();
  }

  private static IntToDoubleFunction stamps(String kind, double size, double rateHz) {
    Random random = new Random(1);
    double[] delays = random.doubles(200_000).toArray();
    int packet = (int) size;
    return switch (kind) {
      case "rounded" -> n -> Math.floor(n / rateHz / size + 1e-9) * size;
      case "jittered" -> n -> (n + size * random.nextGaussian()) / rateHz;
      case "repeated" -> n -> (delays[n] < size ? n - 1 : n) / rateHz;
      case "packets" -> n -> (n / packet + 1) * size / rateHz + 0.03 * delays[n / packet];
      case "bursts" ->
          n -> (n / packet + 1) * size / rateHz + 0.03 * delays[n / packet] + n % packet * 1e-4;
      case "stalls" ->
          n ->
              Math.max(n / rateHz, Math.floor(n / rateHz / 7) * 7 + size + n % (7 * rateHz) * 1e-5);
      default -> throw new IllegalArgumentException(kind);
    };
  }

  /** The furthest that any row is placed from its true time, or NaN if a row is dropped. */
  private static double worstError(Timeline timeline, int[] samples, IntToDoubleFunction truth) {
    double worst = timeline.droppedRows() > 0 ? Double.NaN : 0;
    for (Timeline.Piece piece : timeline.pieces()) {
      for (int i = 0; i < piece.rows(); i++) {
        double seconds = truth.applyAsDouble(samples[(int) piece.firstRow() + i]);
        worst = Math.max(worst, Math.abs(piece.startSeconds() + i / piece.rateHz() - seconds));
      }
    }
    return worst;
  }

  @ParameterizedTest
  @CsvSource({
    "rounded,0.001,360", "rounded,0.001,512", "rounded,0.001,750", "rounded,0.001,900",
        "rounded,0.001,1024", "rounded,0.001,2000",
    "rounded,0.01,64", "rounded,0.01,128", "rounded,0.01,250", "rounded,0.015625,100",
        "rounded,1,250", "rounded,1,25",
    "jittered,0.05,250", "jittered,0.2,250", "jittered,0.5,125", "jittered,2,250",
        "repeated,0.02,250", "repeated,0.2,100",
    "packets,5,250", "packets,73,130", "bursts,32,100", "stalls,0.5,100"
  })
  void recoversTheRateAndFindsNoGapInAnUnbrokenStream(String kind, double size, double rateHz) {
    int[] samples = IntStream.range(0, (int) (SECONDS * rateHz)).toArray();
    Timeline timeline = fit(samples, stamps(kind, size, rateHz));
    assertThat(timeline.rateHz()).isEqualTo(rateHz);
    assertThat(timeline.pieces()).containsExactly(new Timeline.Piece(0, samples.length, 0, rateHz));
  }

  @ParameterizedTest
  @CsvSource({
    "rounded,0.001,360,1,0",
    "rounded,0.001,1000,1,0",
    "rounded,0.01,250,50,0",
    "rounded,1,250,1000,0",
    "jittered,0.05,250,1,0",
    "jittered,0.5,125,20,0",
    "repeated,0.02,250,30,0",
    "packets,20,250,40,0.005",
    "packets,73,146,73,0.014",
    "bursts,32,100,64,0.011",
    "rounded,0.001,100,360000,0"
  })
  void placesTheRowsAfterEachGap(
      String kind, double size, double rateHz, int lost, double toleranceSeconds) {
    int burst = (int) Math.max(1, size);
    int every = size < 1 ? 1777 : burst * (int) (20 * rateHz / burst);
    int[] samples = IntStream.range(0, 3 * every).map(row -> row + row / every * lost).toArray();
    Timeline timeline = fit(samples, stamps(kind, size, rateHz));
    assertThat(worstError(timeline, samples, n -> n / rateHz))
        .isLessThanOrEqualTo(toleranceSeconds + 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.1})
  void findsEveryRowLostAtRandom(double share) {
    Random random = new Random(2);
    int[] samples =
        IntStream.range(0, 15_000).filter(n -> n == 0 || random.nextDouble() > share).toArray();
    assertThat(worstError(fit(samples, n -> n / 250.0), samples, n -> n / 250.0)).isLessThan(1e-6);
  }

  @Test
  void followsAClockThatWandersLongAfterItWasLearned() {
    int[] samples = IntStream.range(0, 200_000).toArray();
    IntToDoubleFunction truth = n -> n / 100.0 + 0.3 * (1 - Math.cos(n / 20_000.0));
    assertThat(
            worstError(
                fit(samples, n -> Math.rint(truth.applyAsDouble(n) * 1000) / 1000), samples, truth))
        .isLessThan(0.005);
  }

  @Test
  void overlooksOneWildStamp() {
    Timeline timeline = fit(IntStream.range(0, 1000).toArray(), n -> n == 500 ? -1.7e9 : n / 100.0);
    assertThat(timeline.pieces()).containsExactly(new Timeline.Piece(0, 1000, 0, 100));
  }

  @Test
  void dropsRowsThatWereWrittenTwice() {
    int[] samples =
        IntStream.range(0, 1000)
            .map(row -> row - (row > 300 ? 1 : 0) - (row > 600 ? 20 : 0))
            .toArray();
    Timeline timeline = fit(samples, n -> n / 100.0);
    assertThat(timeline.droppedRows()).isEqualTo(21);
    assertThat(timeline.endSeconds()).isCloseTo(9.79, within(1e-9));
  }

  @Test
  void refusesStampsThatFitNoRate() {
    int[] rows = IntStream.range(0, 20_000).toArray();
    assertThatThrownBy(() -> fit(rows, n -> n % 15_000 / 100.0))
        .hasMessage("the time goes back by 150 s");
    assertThatThrownBy(() -> fit(rows, n -> -n / 100.0)).hasMessageContaining("do not advance");
    assertThatThrownBy(() -> fit(rows, n -> 0)).hasMessageContaining("do not advance");
    assertThatThrownBy(() -> fit(rows, n -> n < 16_000 ? n / 100.0 : 160 + (n - 16_000) / 80.0))
        .hasMessageContaining("rate changes");
  }
}
