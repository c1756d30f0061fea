package dev.latido.dsp.latepotential;

import static dev.latido.dsp.latepotential.AveragedBeat.LEADS;

import dev.latido.dsp.signal.Series;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * The running average of aligned beats. Each is weighted by the inverse of its noise power, which
 * gives the quietest average there is. No beat is kept.
 */
final class BeatSums implements Stateful {
  /** A beat's noise is measured from here on, past all but the longest late potentials. */
  private static final int NOISE_FROM_MS = 100;

  /** In µV². Keeps a noiseless beat from taking all the weight. */
  private static final double LEAST_NOISE_POWER = 0.01;

  /** A beat with three times the usual RMS noise adds nothing, and would count as a good one. */
  private static final double NOISY_POWER_RATIO = 9;

  private final int centre;
  private final double cutoffHz;
  private final double[][] sums;
  private final double[] filteredSquares;
  private double weights;
  private int beats;

  BeatSums(LatePotentialSettings settings) {
    centre = settings.windowBeforeMs();
    cutoffHz = settings.simsonCutoffHz();
    filteredSquares = new double[centre + settings.windowAfterMs()];
    sums = new double[LEADS][filteredSquares.length];
  }

  int beats() {
    return beats;
  }

  /** Adds an aligned beat, or returns false if it is too noisy. */
  boolean add(double[][] beat) {
    double[] filtered = Series.magnitude(HighPass.simson(beat, centre, cutoffHz));
    double noise = Series.rms(filtered, centre + NOISE_FROM_MS, filtered.length);
    double weight = 1 / (noise * noise + LEAST_NOISE_POWER);
    if (NOISY_POWER_RATIO * weight * beats < weights) {
      return false;
    }
    for (int i = 0; i < filtered.length; i++) {
      filteredSquares[i] += weight * filtered[i] * filtered[i];
      for (int lead = 0; lead < LEADS; lead++) {
        sums[lead][i] += weight * (beat[lead][i] - beat[lead][0]);
      }
    }
    weights += weight;
    beats++;
    return true;
  }

  /** The RMS noise that the weights promise for the average. */
  double expectedNoiseMicrovolts() {
    return 1 / Math.sqrt(weights);
  }

  /** All zero before the first beat. */
  double[][] mean() {
    double[][] mean = new double[LEADS][filteredSquares.length];
    for (int lead = 0; lead < LEADS && beats > 0; lead++) {
      double[] sum = sums[lead];
      Arrays.setAll(mean[lead], i -> sum[i] / weights);
    }
    return mean;
  }

  /** The variance between the filtered beats at each sample: mean square minus squared mean. */
  double[] variance() {
    double[] mean = Series.magnitude(HighPass.simson(mean(), centre, cutoffHz));
    double[] variance = new double[mean.length];
    Arrays.setAll(variance, i -> beats == 0 ? 0 : filteredSquares[i] / weights - mean[i] * mean[i]);
    return variance;
  }

  @Override
  public void transfer(StateIo io) {
    for (double[] sum : sums) {
      io.doubles(sum);
    }
    io.doubles(filteredSquares);
    weights = io.f64(weights);
    beats = io.i32(beats);
  }
}
