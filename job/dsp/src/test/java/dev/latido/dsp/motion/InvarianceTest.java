package dev.latido.dsp.motion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each run has rest, motion, an accelerometer that stops and comes back, and a gap in the PPG. */
class InvarianceTest {
  private static final int SECONDS = 36;

  @Property(seed = "1", tries = 25)
  void resultsDoNotDependOnHowFarAheadTheAccelerometerIs(
      @ForAll @DoubleRange(max = 1.25) double extraLeadSeconds,
      @ForAll @IntRange(min = 5, max = 130) int accelerometerRateHz) {
    Wrist prompt = wrist(FilterKind.RLS, accelerometerRateHz);
    Wrist early = wrist(FilterKind.RLS, accelerometerRateHz);
    early.mostExtraLeadSeconds = extraLeadSeconds;
    for (Wrist wrist : new Wrist[] {prompt, early}) {
      wrist.sensorFault = t -> t > 13 && t < 17 ? Double.NaN : 0;
      wrist.runUntil(16).stopAccelerometer();
      wrist.runUntil(16.5).startAccelerometer().runUntil(SECONDS);
    }
    assertSameResults(early, prompt);
  }

  @Property(seed = "2", tries = 25)
  void aRestoreAtAnyPointChangesNothing(
      @ForAll FilterKind filter, @ForAll @IntRange(max = SECONDS * 50 - 1) int sample) {
    Wrist restored = run(filter, sample);
    Wrist undisturbed = run(filter);

    assertSameResults(restored, undisturbed);
    assertThat(restored.frames).isEqualTo(undisturbed.frames);
  }

  @ParameterizedTest
  @EnumSource
  void everyFilterSurvivesManyRestores(FilterKind filter) {
    int[] samples = IntStream.iterate(0, i -> i < SECONDS * 50, i -> i + 37).toArray();
    assertSameResults(run(filter, samples), run(filter));
  }

  private static Wrist wrist(FilterKind filter, double accelerometerRateHz) {
    Wrist wrist = new Wrist(Map.of("filter", filter.name(), "taps", "40"));
    wrist.accelerometerRateHz = accelerometerRateHz;
    wrist.motionG = Wrist.steps(110, 2, 31);
    wrist.ppgFault = t -> t > 24 && t < 25 ? Double.NaN : 0;
    return wrist.startAccelerometer();
  }

  private static Wrist run(FilterKind filter, int... restoredAt) {
    Wrist wrist = wrist(filter, 104);
    for (int sample = 0, next = 0; sample < SECONDS * 50; sample++) {
      if (sample == 700) {
        wrist.stopAccelerometer();
      } else if (sample == 800) {
        wrist.startAccelerometer();
      }
      if (next < restoredAt.length && restoredAt[next] == sample) {
        wrist.restore();
        next++;
      }
      wrist.runUntil((sample + 0.5) / Wrist.RATE_HZ);
    }
    return wrist;
  }

  private static void assertSameResults(Wrist actual, Wrist expected) {
    assertThat(expected.windows).isNotEmpty();
    assertThat(actual.windows).isEqualTo(expected.windows);
    assertThat(actual.rates).isEqualTo(expected.rates);
    assertThat(actual.outputs.toArray()).isEqualTo(expected.outputs.toArray());
  }
}
