package dev.latido.benchmarks;

import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Scenario;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The time a sample of one ECG lead, with quality, placing and labels. */
@OperationsPerInvocation(EcgDetectorBenchmark.SAMPLES)
public class EcgDetectorBenchmark extends Timed {
  static final int SAMPLES = 75_000;

  /** A simulated lead at the standard patient's rate, and at MIT-BIH's. */
  @State(Scope.Thread)
  public static class Lead {
    @Param({"250", "360"})
    public double rateHz;

    float[][] samples;

    @Setup
    public void simulate() {
      samples = Scenario.seeded(1).ecg(rateHz, "II").start().ecg().next(SAMPLES);
    }
  }

  /** One of the published detectors. */
  @State(Scope.Thread)
  public static class Published {
    @Param({"histogram", "derivative", "wavelet", "level"})
    public String detector;
  }

  @Benchmark
  public void latido(Lead lead, Blackhole results) {
    analyse(Settings.defaults(EcgSettings.class), lead, results);
  }

  @Benchmark
  public void published(Lead lead, Published choice, Blackhole results) {
    analyse(Settings.of(EcgSettings.class, Map.of("detector", choice.detector)), lead, results);
  }

  @Benchmark
  public int textbook(Lead lead) {
    return new TextbookDetector(lead.rateHz, 5, 15).countPeaks(lead.samples[0]);
  }

  private static void analyse(EcgSettings settings, Lead lead, Blackhole results) {
    new EcgAnalysis(settings, StreamFormat.of(lead.rateHz, "II"))
        .accept(lead.samples, 0, SAMPLES, Timebase.steady(lead.rateHz), results::consume);
  }
}
