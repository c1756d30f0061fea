package dev.latido.cli.latepotential;

import dev.latido.dsp.latepotential.AveragedBeat;
import dev.latido.dsp.latepotential.HighPass;
import dev.latido.dsp.signal.Series;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What is left of the noise in an average: its difference from the same subject's beat without
 * noise, both through Simson's filter, for one lead on average.
 *
 * @param biasMicrovolts the size of the difference's mean
 * @param snrDb the power of the noiseless beat over that of the difference
 */
record RemainingNoise(double varianceMicrovolts2, double biasMicrovolts, double snrDb) {
  /** Within the QRS, its own change from beat to beat would outweigh the noise. */
  private static final int FROM_MS = 100;

  static RemainingNoise of(AveragedBeat noisy, AveragedBeat noiseless, double cutoffHz) {
    double[][] filtered = HighPass.simson(noisy.leadsMicrovolts(), noisy.centre(), cutoffHz);
    double[][] truth = HighPass.simson(noiseless.leadsMicrovolts(), noiseless.centre(), cutoffHz);
    int leads = filtered.length;
    double variance = 0;
    double bias = 0;
    double noisePower = 0;
    double signalPower = 0;
    for (int lead = 0; lead < leads; lead++) {
      double[] pure = truth[lead];
      double[] measured = filtered[lead];
      double[] difference =
          IntStream.range(noisy.centre() + FROM_MS, pure.length)
              .mapToDouble(i -> measured[i] - pure[i])
              .toArray();
      variance += variance(difference);
      bias += Math.abs(mean(difference));
      noisePower += variance(difference) + Math.pow(mean(difference), 2);
      signalPower += variance(pure);
    }
    return new RemainingNoise(
        variance / leads, bias / leads, 10 * Math.log10(signalPower / noisePower));
  }

  private static double mean(double[] values) {
    return Series.mean(values, 0, values.length);
  }

  private static double variance(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum() / values.length;
  }
}
