package dev.latido.dsp.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares with the results that make_scipy_designs.py stored. */
class FilterDesignTest {
  @ParameterizedTest(name = "design {index}")
  @MethodSource("firDesigns")
  void firTapsEqualScipys(String line) {
    double[] design = numbers(line.split(" ", -1), 1, 5);
    Window window = Window.valueOf(line.split(" ", -1)[5].toUpperCase(Locale.ROOT));
    double[] taps =
        design[1] == 0
            ? FirDesign.lowPass((int) design[0], design[2], design[3], window)
            : FirDesign.bandPass((int) design[0], design[1], design[2], design[3], window);
    assertThat(taps).containsExactly(scipyResult(line), within(1e-13));
  }

  @ParameterizedTest(name = "design {index}")
  @MethodSource("butterworthDesigns")
  void butterworthImpulseResponseEqualsScipys(String line) {
    double[] design = numbers(line.split(" ", -1), 1, 5);
    IirFilter filter = new IirFilter(butterworth((int) design[0], design[1], design[2], design[3]));
    double[] response = new double[scipyResult(line).length];
    Arrays.setAll(response, i -> filter.next(i == 0 ? 1 : 0));
    assertThat(response).containsExactly(scipyResult(line), within(1e-12));
  }

  @Test
  void butterworthPassesHalfThePowerAtItsCutOff() {
    double gain = 1;
    for (Biquad section : Butterworth.highPass(4, 40, 1000)) {
      gain *= section.gainAt(0.04);
    }
    assertThat(gain * gain).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void settledFilterDoesNotRing() {
    IirFilter filter = new IirFilter(Butterworth.lowPass(4, 10, 250));
    filter.settleAt(300);
    for (int i = 0; i < 100; i++) {
      assertThat(filter.next(300)).isCloseTo(300, within(1e-9));
    }
  }

  @Test
  void cutOffAtHalfTheRateIsRefused() {
    assertThatThrownBy(() -> Butterworth.lowPass(2, 50, 100))
        .hasMessageContaining("half of the rate");
  }

  static List<String> firDesigns() throws IOException {
    return stored("fir");
  }

  static List<String> butterworthDesigns() throws IOException {
    return stored("butterworth");
  }

  private static Biquad[] butterworth(int order, double lowHz, double highHz, double rateHz) {
    if (lowHz == 0) {
      return Butterworth.lowPass(order, highHz, rateHz);
    }
    return highHz == 0
        ? Butterworth.highPass(order, lowHz, rateHz)
        : Butterworth.bandPass(order, lowHz, highHz, rateHz);
  }

  private static List<String> stored(String kind) throws IOException {
    try (InputStream in = FilterDesignTest.class.getResourceAsStream("scipy-designs.txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().filter(l -> l.startsWith(kind)).toList();
    }
  }

  private static double[] scipyResult(String line) {
    String[] words = line.substring(line.indexOf('|') + 2).split(" ", -1);
    return numbers(words, 0, words.length);
  }

  private static double[] numbers(String[] words, int from, int to) {
    return Arrays.stream(words, from, to).mapToDouble(Double::parseDouble).toArray();
  }
}
