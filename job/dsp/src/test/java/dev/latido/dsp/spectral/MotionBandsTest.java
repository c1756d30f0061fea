package dev.latido.dsp.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MotionBandsTest {
  @Test
  void weightsEachBinByItsQuarterOfCoherence() {
    double[] coherence = {0.2, 0.3, 0.6, 1, 0.1, 0.24, 0.9};
    MotionBands bands = new MotionBands(4, 5);

    assertThat(bands.band1Score(coherence, 1)).isCloseTo((0.3 + 1.2 + 3) / 6, within(1e-12));
    assertThat(bands.band2Score(coherence, 1)).isZero();
  }

  @Test
  void findsTheRunAroundThePeakAndIgnoresPosture() {
    double[] power = {500, 20, 1, 30, 100, 12, 8, 40, 0, 0};
    assertThat(MotionBands.find(power, 1)).isEqualTo(new MotionBands(2.5, 5.5));
  }
}
