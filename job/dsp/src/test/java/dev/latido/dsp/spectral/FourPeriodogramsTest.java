package dev.latido.dsp.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FourPeriodogramsTest {
  @ParameterizedTest
  @CsvSource({"16, 8", "64, 1", "1024, 199", "1024, 512"})
  void matchesTheLibraryInEveryLaneAndBin(int length, int samples) {
    Random random = new Random(samples);
    double[] taper = random.doubles(samples).toArray();
    double[][] expected = new double[4][2 * length];
    FourPeriodograms periodograms = new FourPeriodograms(length);
    periodograms.load(3, taper, taper);
    periodograms.clear();
    for (int lane = 0; lane < 3; lane++) {
      double[] signal = random.doubles(samples, -1, 1).toArray();
      periodograms.load(lane, signal, taper);
      for (int i = 0; i < samples; i++) {
        expected[lane][i] = signal[i] * taper[i];
      }
      new DoubleFFT_1D(length).realForwardFull(expected[lane]);
    }

    double[] powers = new double[4 * (length / 2 + 1)];
    periodograms.transform(powers);

    for (int i = 0; i < powers.length; i++) {
      double size = Math.hypot(expected[i % 4][i / 4 * 2], expected[i % 4][i / 4 * 2 + 1]);
      assertThat(powers[i]).isCloseTo(size * size, within(1e-10));
    }
  }

  @Test
  void refusesWhatItCannotTransform() {
    assertThatThrownBy(() -> new FourPeriodograms(512)).hasMessageContaining("power of 4");
    assertThatThrownBy(() -> new FourPeriodograms(16).load(0, new double[9], new double[9]))
        .hasMessageContaining("9 samples");
  }
}
