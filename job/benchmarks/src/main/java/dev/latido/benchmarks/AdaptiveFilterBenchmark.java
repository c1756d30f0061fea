package dev.latido.benchmarks;

import dev.latido.dsp.adaptive.AdaptiveFilter;
import dev.latido.dsp.motion.FilterKind;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.settings.Settings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The time for one sample of each published filter, at 200 taps and order 10. */
@OperationsPerInvocation(AdaptiveFilterBenchmark.SAMPLES)
public class AdaptiveFilterBenchmark extends Timed {
  static final int SAMPLES = 1000;

  @Param({"LMS", "SLMS", "SSLMS", "NLMS", "APA", "VAPA", "VSSAPA", "VSSNLMS"})
  FilterKind filter;

  private final MovingWrist wrist = MovingWrist.of(SAMPLES);
  private AdaptiveFilter latido;
  private TextbookFilter textbook;

  @Setup
  public void build() {
    latido = filter.published(Settings.defaults(MotionSettings.class));
    textbook = new TextbookFilter(filter);
  }

  @Benchmark
  public double latido() {
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      sum += latido.next(wrist.reference()[i], wrist.ppg()[i], true);
    }
    return sum;
  }

  @Benchmark
  public double textbook() {
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      sum += textbook.next(wrist.reference()[i], wrist.ppg()[i]);
    }
    return sum;
  }
}
