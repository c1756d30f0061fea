package dev.latido.dsp.ppg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.signal.StreamFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PulseShapeTest {
  @ParameterizedTest
  @ValueSource(doubles = {40, 100, 500})
  void findsTheLandmarksInFallingLight(double rateHz) {
    float[] light = Waves.sampled(rateHz, 20, t -> 1000 - 20 * Waves.notched().applyAsDouble(t));

    List<Pulse> pulses = PpgRun.of(StreamFormat.of(rateHz, "GREEN"), light).pulses(2, 19);

    assertThat(pulses)
        .hasSize(17)
        .extracting(Pulse::shape)
        .allSatisfy(
            shape -> {
              assertThat(shape.crestSeconds()).isCloseTo(0.16f, within(0.015f));
              assertThat(shape.notchSeconds()).isCloseTo(0.2f, within(0.015f));
              assertThat(shape.diastolicSeconds()).isCloseTo(0.32f, within(0.015f));
              assertThat(shape.reflectionIndex()).isCloseTo(0.6f, within(0.02f));
            });
  }

  @Test
  void noiseOnASmoothFallIsNoNotch() {
    Random random = new Random(1);
    DoubleUnaryOperator smooth = Waves.through(0, 0, 0.16, 1, 1, 0);
    float[] wave =
        Waves.sampled(100, 60, t -> smooth.applyAsDouble(t) + 0.03 * random.nextGaussian());

    List<Pulse> pulses = PpgRun.of(StreamFormat.of(100, "PLETH"), wave).pulses(1, 60);

    assertThat(pulses)
        .hasSize(59)
        .extracting(Pulse::shape)
        .allSatisfy(
            shape -> {
              assertThat(shape.notchSeconds()).isNaN();
              assertThat(shape.diastolicSeconds()).isNaN();
              assertThat(shape.reflectionIndex()).isNaN();
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {64, 100, 333.3})
  void theCleanedWaveOfARestingPatientIsTheInput(double rateHz) {
    DoubleUnaryOperator light = t -> 500 - Waves.notched().applyAsDouble(t);
    float[][] input = {Waves.sampled(rateHz, 10.3, light)};
    PpgRun run = new PpgRun(StreamFormat.of(rateHz, "RED"), Map.of("ppg.publish-cleaned", "true"));

    int count = 0;
    for (CleanedWave wave : run.feed(input, 0, input[0].length).finish().all(CleanedWave.class)) {
      for (int i = 0; i < wave.values().length; i++) {
        double seconds = wave.timeSeconds() + i / wave.rateHz();
        assertThat(seconds).isCloseTo(count++ / 50.0, within(1e-6));
        assertThat((double) wave.values()[i]).isCloseTo(light.applyAsDouble(seconds), within(0.03));
      }
    }
    assertThat(count).isBetween(514, 515);
  }

  @Test
  void theCleanedWaveIsPublishedOnlyOnRequest() {
    PpgRun run = PpgRun.of(StreamFormat.of(100, "PLETH"), Waves.sampled(100, 5, Waves.notched()));

    assertThat(run.all(CleanedWave.class)).isEmpty();
  }
}
