package dev.latido.dsp.spectral;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.filter.Window;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WelchTest {
  @ParameterizedTest
  @CsvSource({"RECTANGULAR, 128, 64, 512", "HAMMING, 33, 16, 64"})
  void powerAndCoherenceMatchScipy(Window window, int segment, int overlap, int points)
      throws IOException {
    String expected = window.name().toLowerCase(Locale.ROOT) + ".csv";
    Welch welch = new Welch(segment, overlap, points, window, 100);
    SegmentSpectra x = welch.of(column("signals.csv", 0));
    SegmentSpectra y = welch.of(column("signals.csv", 1));

    assertThat(welch.binHz()).isEqualTo(column(expected, 0)[1]);
    assertThat(y.power()).containsExactly(column(expected, 1), within(1e-12));
    assertThat(x.coherence(y)).containsExactly(column(expected, 2), within(1e-12));
  }

  @Test
  void theFirstBinsAloneMatchScipyToo() throws IOException {
    Welch welch = new Welch(33, 16, 64, Window.HAMMING, 100, 23);
    SegmentSpectra x = welch.of(column("signals.csv", 0));
    SegmentSpectra y = welch.of(column("signals.csv", 1));

    assertThat(y.power())
        .containsExactly(Arrays.copyOf(column("hamming.csv", 1), 23), within(1e-12));
    assertThat(x.coherence(y))
        .containsExactly(Arrays.copyOf(column("hamming.csv", 2), 23), within(1e-12));
  }

  @Test
  void nothingIsCoherentWithSilence() throws IOException {
    Welch welch = new Welch(32, 16, 64, Window.HANN, 100);
    assertThat(welch.of(column("signals.csv", 0)).coherence(welch.of(new double[600])))
        .containsOnly(0);
  }

  @Test
  void refusesASignalShorterThanASegment() {
    Welch welch = new Welch(32, 16, 64, Window.HANN, 100);
    assertThatThrownBy(() -> welch.of(new double[31])).hasMessageContaining("31 samples");
  }

  private static double[] column(String name, int index) throws IOException {
    try (InputStream file = WelchTest.class.getResourceAsStream(name)) {
      return new String(file.readAllBytes(), UTF_8)
          .lines()
          .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
          .toArray();
    }
  }
}
