package dev.latido.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.motion.FilterKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A comparison of times means something only if both sides compute the same thing. */
class TextbookAgreementTest {
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"RLS", "CONVEX"})
  void publishedFiltersAgree(FilterKind filter) {
    AdaptiveFilterBenchmark benchmark = new AdaptiveFilterBenchmark();
    benchmark.filter = filter;
    benchmark.build();
    assertThat(benchmark.latido()).isCloseTo(benchmark.textbook(), within(1e-9));
  }

  @Test
  void rlsAgrees() {
    RlsBenchmark benchmark = new RlsBenchmark();
    // Latido's covariance is in single precision.
    assertThat(benchmark.latido()).isCloseTo(benchmark.textbook(), within(1e-6));
  }

  @Test
  void coherenceAgrees() {
    CoherenceBenchmark benchmark = new CoherenceBenchmark();
    assertThat(benchmark.latido()).containsExactly(benchmark.textbook(), within(1e-9));
  }
}
