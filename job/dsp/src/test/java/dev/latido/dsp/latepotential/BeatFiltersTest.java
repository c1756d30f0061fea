package dev.latido.dsp.latepotential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.latepotential.LatePotentialSettings.Lead;
import dev.latido.dsp.signal.Series;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class BeatFiltersTest {
  /** A 1 mV triangle from 255 to 345 ms, on an offset. */
  private static final double[][] QRS =
      beat(i -> 300 + Math.max(0, 1000 - Math.abs(i - 300) / 0.045));

  @Test
  void simsonsFilterLeavesTheEndsOfTheQrsInPlace() {
    double[] magnitude = Series.magnitude(HighPass.simson(QRS, 300, 40));
    assertThat(Series.rms(magnitude, 0, 256)).isLessThan(1e-6);
    assertThat(Series.rms(magnitude, 345, 600)).isLessThan(1e-6);
    FilteredQrs qrs = FilteredQrs.find(magnitude, 300, 1.5);
    assertThat(qrs.onset()).isCloseTo(255, within(2));
    assertThat(qrs.offset()).isCloseTo(345, within(2));
  }

  @Test
  void filteringOnlyForwardWouldRingPastTheQrs() {
    assertThat(Series.rms(HighPass.simson(QRS, 599, 40)[0], 350, 380)).isGreaterThan(3);
  }

  @Test
  void firDelaysByFortySamplesWhichAreTakenOff() {
    double[] taps = HighPass.firTaps(55);
    assertThat(taps).hasSize(81);
    for (int lag = 1; lag <= 40; lag++) {
      assertThat(taps[40 + lag]).isCloseTo(taps[40 - lag], within(1e-15));
    }
    double[][] tone = beat(i -> Math.sin(2 * Math.PI * 0.13 * i));
    double[][] drifting = beat(i -> tone[0][i] + 200 + 3 * i);
    assertThat(Arrays.copyOfRange(HighPass.fir(drifting, 55)[0], 40, 560))
        .containsExactly(Arrays.copyOfRange(tone[0], 40, 560), within(1e-3));
  }

  @Test
  void beatsAlignToHundredthsOfSample() {
    double[][] template = beat(i -> Math.exp(-Math.pow((i - 300) / 12.0, 2)));
    double[][] shifted = beat(i -> 5 + 1.2 * Math.exp(-Math.pow((i - 317.3) / 12, 2)));
    assertThat(Alignment.match(shifted, 300, template, 300, Lead.ALL))
        .isCloseTo(317.3, within(0.01));
  }

  @Test
  void spectrumPutsToneInItsBand() {
    assertThat(lowBandShareOfTone(35)).isGreaterThan(0.95);
    assertThat(lowBandShareOfTone(100)).isLessThan(0.01);
  }

  private static double lowBandShareOfTone(double hertz) {
    double[][] tone = beat(i -> Math.sin(2 * Math.PI * hertz * i / 1000));
    return TerminalSpectrum.of(new AveragedBeat(tone, 300, new double[600], 50, 0, 1, 50), 45)
        .lowBandShare();
  }

  private static double[][] beat(IntToDoubleFunction microvolts) {
    double[] lead = new double[600];
    Arrays.setAll(lead, microvolts);
    return new double[][] {lead};
  }
}
