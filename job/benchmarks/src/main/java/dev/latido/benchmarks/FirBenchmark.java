package dev.latido.benchmarks;

import dev.latido.dsp.filter.Fir;
import dev.latido.dsp.filter.FirDesign;
import dev.latido.dsp.filter.Window;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The time a sample of the Tecno Lógicas paper's PPG band-pass, of order 120. */
@OperationsPerInvocation(FirBenchmark.SAMPLES)
public class FirBenchmark extends Timed {
  static final int SAMPLES = 1000;

  private final double[] input = MovingWrist.of(SAMPLES).ppg();
  private final double[] taps = FirDesign.bandPass(120, 3, 5, 300, Window.HAMMING);
  private final Fir fir = new Fir(taps);
  private final double[] line = new double[taps.length];

  @Benchmark
  public double latido() {
    double total = 0;
    for (int n = 0; n < SAMPLES; n++) {
      total += fir.next(input[n]);
    }
    return total;
  }

  /** Shifts the delay line, then sums the products. */
  @Benchmark
  public double textbook() {
    double total = 0;
    for (int n = 0; n < SAMPLES; n++) {
      System.arraycopy(line, 0, line, 1, line.length - 1);
      line[0] = input[n];
      for (int k = 0; k < taps.length; k++) {
        total += taps[k] * line[k];
      }
    }
    return total;
  }
}
