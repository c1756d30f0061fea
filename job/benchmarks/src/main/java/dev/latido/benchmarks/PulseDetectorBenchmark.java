package dev.latido.benchmarks;

import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Scenario;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.infra.Blackhole;

/** The time a sample of one resting PPG channel at 100 Hz, with quality and shape. */
@OperationsPerInvocation(PulseDetectorBenchmark.SAMPLES)
public class PulseDetectorBenchmark extends Timed {
  static final int SAMPLES = 30_000;

  private static final double RATE_HZ = 100;

  private final float[][] samples = {Scenario.seeded(1).start().ppg().next(SAMPLES)[1]};
  private final AnalysisSettings defaults = Settings.defaults(AnalysisSettings.class);
  private final AnalysisSettings histogram =
      Settings.of(AnalysisSettings.class, Map.of("ppg.detector", "histogram"));

  @Benchmark
  public void latido(Blackhole results) {
    analyse(defaults, results);
  }

  @Benchmark
  public void histogram(Blackhole results) {
    analyse(histogram, results);
  }

  @Benchmark
  public int textbook() {
    return new TextbookDetector(RATE_HZ, 0.5, 8).countPeaks(samples[0]);
  }

  private void analyse(AnalysisSettings settings, Blackhole results) {
    new PpgAnalysis(
            settings.ppg(),
            settings.motion(),
            settings.spo2(),
            StreamFormat.of(RATE_HZ, "INFRARED"),
            new AccelerometerAnalysis(settings.motion()))
        .accept(samples, 0, SAMPLES, Timebase.steady(RATE_HZ), results::consume);
  }
}
