package dev.latido.dsp.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShortPeriodogramTest {
  @ParameterizedTest
  @CsvSource({"80, 128, 54", "6, 10, 6"})
  void matchesTheLibrary(int samples, int points, int bins) {
    Random random = new Random(samples);
    double[] halfTaper = random.doubles(samples / 2).toArray();
    float[] signal = new float[samples];
    double[] expected = new double[2 * points];
    for (int i = 0; i < samples; i++) {
      signal[i] = random.nextFloat(-1, 1);
      expected[i] = signal[i] * halfTaper[Math.min(i, samples - 1 - i)];
    }
    new DoubleFFT_1D(points).realForwardFull(expected);

    ShortPeriodogram periodogram = new ShortPeriodogram(halfTaper, points, bins);
    periodogram.transform(signal);

    for (int bin = 0; bin < bins; bin++) {
      assertThat(Math.sqrt(periodogram.power(bin)))
          .isCloseTo(Math.hypot(expected[2 * bin], expected[2 * bin + 1]), within(1e-5));
    }
  }
}
