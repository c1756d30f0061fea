package dev.latido.benchmarks;

import java.util.Random;

/** A reference and a PPG at 100 Hz, on the scale that the published step sizes suit. */
record MovingWrist(double[] reference, double[] ppg) {
  static MovingWrist of(int samples) {
    Random random = new Random(1);
    double[] reference = new double[samples];
    double[] ppg = new double[samples];
    for (int i = 0; i < samples; i++) {
      reference[i] = 0.08 * Math.sin(0.31 * i) + 0.03 * random.nextGaussian();
      ppg[i] = 0.3 * Math.sin(0.075 * i) + 2 * reference[Math.max(0, i - 5)];
    }
    return new MovingWrist(reference, ppg);
  }
}
