package dev.latido.benchmarks;

import static dev.latido.benchmarks.TextbookFilter.dot;

import dev.latido.dsp.adaptive.RecursiveLeastSquares;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The time for one update of RLS, with 24 weights for each of two channels. */
@OperationsPerInvocation(RlsBenchmark.UPDATES)
public class RlsBenchmark extends Timed {
  static final int UPDATES = 500;

  private static final int SIZE = 24;
  private static final int CHANNELS = 2;
  private static final double PRIOR = 2;
  private static final double FORGETTING = 2e-4;
  private static final double NOISE = 0.02;

  private final MovingWrist wrist = MovingWrist.of(UPDATES + SIZE);
  private final RecursiveLeastSquares rls =
      new RecursiveLeastSquares(SIZE, CHANNELS, PRIOR, FORGETTING);
  private final double[] desired = new double[CHANNELS];
  private final double[][][] covariances = new double[CHANNELS][SIZE][SIZE];
  private final double[][] weights = new double[CHANNELS][SIZE];
  private final double[] x = new double[SIZE];
  private final double[] gain = new double[SIZE];

  public RlsBenchmark() {
    for (double[][] covariance : covariances) {
      for (int i = 0; i < SIZE; i++) {
        covariance[i][i] = PRIOR;
      }
    }
  }

  @Benchmark
  public double latido() {
    for (int n = 0; n < UPDATES; n++) {
      desired[0] = wrist.ppg()[n];
      desired[1] = wrist.ppg()[n + 1];
      rls.update(wrist.reference(), n, desired, NOISE);
    }
    return rls.predict(1, wrist.reference(), UPDATES - 1);
  }

  /** One whole filter for each channel. */
  @Benchmark
  public double textbook() {
    for (int n = 0; n < UPDATES; n++) {
      System.arraycopy(wrist.reference(), n, x, 0, SIZE);
      for (int channel = 0; channel < CHANNELS; channel++) {
        update(covariances[channel], weights[channel], wrist.ppg()[n + channel]);
      }
    }
    return dot(weights[1], x);
  }

  private void update(double[][] p, double[] w, double d) {
    for (int i = 0; i < SIZE; i++) {
      gain[i] = dot(p[i], x);
    }
    double inverse = 1 / (NOISE + dot(gain, x));
    double error = d - dot(w, x);
    for (int i = 0; i < SIZE; i++) {
      w[i] += gain[i] * inverse * error;
      for (int j = 0; j < SIZE; j++) {
        p[i][j] = (1 - FORGETTING) * (p[i][j] - gain[i] * gain[j] * inverse);
      }
      p[i][i] += FORGETTING * PRIOR;
    }
  }
}
