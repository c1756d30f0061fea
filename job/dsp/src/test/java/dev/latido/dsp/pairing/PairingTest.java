package dev.latido.dsp.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.history.History;
import dev.latido.dsp.ppg.Pulse;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairingTest {
  private static final int BEATS = 200;

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 0.55, 0.9, 1.7})
  void learnsADelayEvenWhenItPassesTheNextBeats(double delay) {
    List<Pair> pairs = pair(0.02, delay, beat -> true);
    assertThat(pairs).hasSizeGreaterThan(BEATS - 6);
    for (Pair pair : pairs.subList(20, pairs.size())) {
      assertThat(pair.pulseSeconds() - pair.beatSeconds()).isCloseTo(delay, within(0.02));
      assertThat(pair.errorPercent()).isLessThan(3);
    }
  }

  @Test
  void keepsTheNearestEarlierBeatOfAPacedHeart() {
    assertThat(pair(0, 0.3, beat -> true))
        .hasSize(BEATS)
        .allMatch(pair -> Math.abs(pair.pulseSeconds() - pair.beatSeconds() - 0.3) < 0.02);
  }

  @Test
  void aBeatWithoutAPulseHasNoPairAndNoIntervalSpansIt() {
    List<Pair> pairs = pair(0.02, 0.3, beat -> beat % 10 != 5);
    assertThat(pairs).hasSize(BEATS - BEATS / 10);
    assertThat(pairs.stream().filter(pair -> Double.isNaN(pair.ppSeconds())))
        .hasSize(1 + BEATS / 10);
  }

  private static List<Pair> pair(double variationSeconds, double delay, IntPredicate hasPulse) {
    Random random = new Random(1);
    History history = new History();
    double beat = 0;
    double lastPulse = Double.NaN;
    for (int i = 0; i < BEATS; i++) {
      double rr = 0.6 + variationSeconds * random.nextGaussian();
      beat += rr;
      history.add(new Beat(beat, i == 0 ? Double.NaN : rr, 1, Beat.Label.NORMAL, 1));
      double pulse = beat + delay + 0.003 * random.nextGaussian();
      if (hasPulse.test(i)) {
        history.add(new Pulse(pulse, pulse - lastPulse, 1, 1));
        lastPulse = pulse;
      }
    }
    Pairing pairing = new Pairing();
    List<Pair> pairs = new ArrayList<>();
    for (int tick = 1; tick < 2 * (beat + 3); tick++) {
      history.advanceTo(tick / 2.0);
      pairing.tick(history, false, result -> pairs.add((Pair) result));
    }
    return pairs;
  }
}
