package dev.latido.benchmarks;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.spectral.Welch;
import org.openjdk.jmh.annotations.Benchmark;

/** The time for the coherence of two signals over 8 s, with the segments of Vázquez and others. */
public class CoherenceBenchmark extends Timed {
  private static final int SEGMENT = 128;
  private static final int POINTS = 512;

  private final MovingWrist wrist = MovingWrist.of(800);
  private final Welch welch = new Welch(SEGMENT, SEGMENT / 2, POINTS, Window.RECTANGULAR, 100);

  @Benchmark
  public double[] latido() {
    return welch.of(wrist.reference()).coherence(welch.of(wrist.ppg()));
  }

  /** Welch's method on a complex radix-2 FFT. */
  @Benchmark
  public double[] textbook() {
    int bins = POINTS / 2 + 1;
    double[] xx = new double[bins];
    double[] yy = new double[bins];
    double[] real = new double[bins];
    double[] imaginary = new double[bins];
    for (int from = 0; from + SEGMENT <= wrist.ppg().length; from += SEGMENT / 2) {
      double[][] x = fft(wrist.reference(), from);
      double[][] y = fft(wrist.ppg(), from);
      for (int k = 0; k < bins; k++) {
        xx[k] += x[0][k] * x[0][k] + x[1][k] * x[1][k];
        yy[k] += y[0][k] * y[0][k] + y[1][k] * y[1][k];
        real[k] += x[0][k] * y[0][k] + x[1][k] * y[1][k];
        imaginary[k] += x[0][k] * y[1][k] - x[1][k] * y[0][k];
      }
    }
    double[] coherence = new double[bins];
    for (int k = 0; k < bins; k++) {
      coherence[k] = (real[k] * real[k] + imaginary[k] * imaginary[k]) / (xx[k] * yy[k]);
    }
    return coherence;
  }

  /** Returns the real and the imaginary parts. */
  private static double[][] fft(double[] signal, int from) {
    double[] re = new double[POINTS];
    double[] im = new double[POINTS];
    for (int i = 0; i < SEGMENT; i++) {
      re[Integer.reverse(i) >>> Integer.numberOfLeadingZeros(POINTS - 1)] = signal[from + i];
    }
    for (int half = 1; half < POINTS; half *= 2) {
      for (int k = 0; k < half; k++) {
        double cos = Math.cos(Math.PI * k / half);
        double sin = -Math.sin(Math.PI * k / half);
        for (int i = k; i < POINTS; i += 2 * half) {
          double turnedRe = cos * re[i + half] - sin * im[i + half];
          double turnedIm = cos * im[i + half] + sin * re[i + half];
          re[i + half] = re[i] - turnedRe;
          im[i + half] = im[i] - turnedIm;
          re[i] += turnedRe;
          im[i] += turnedIm;
        }
      }
    }
    return new double[][] {re, im};
  }
}
