package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Keeps any canceller from diverging. An estimate is never much larger than the wave that it is
 * taken from, and a filter that makes the wave far worse for a second starts again.
 */
final class GuardedCanceller implements Canceller {
  /** The artefact may oppose the pulse, so it may be somewhat larger than their sum. */
  private static final double MOST_PEAKS = 2;

  private static final double PEAK_SECONDS = 2;

  /** Three times the input's amplitude: beyond what a sudden change of posture brings. */
  private static final double DIVERGED_ENERGY = 10;

  /** A wave a thousand times smaller than before has a new scale, to which nothing learned fits. */
  private static final double RESCALED_ENERGY = 1e-6;

  /** A flat or missing channel says nothing of the filter, which the other channels still need. */
  private static final double FLAT_ENERGY = 1e-40;

  private final Supplier<Canceller> fresh;
  private final int blockSamples;
  private final double peakDecay;
  private final double[] peaks;
  private final double[] inputEnergies;
  private final double[] outputEnergies;
  private final double[] mostEnergies;
  private Canceller canceller;
  private int preferredAxis = -1;
  private int samples;

  GuardedCanceller(Supplier<Canceller> fresh, double rateHz, int channels) {
    this.fresh = fresh;
    canceller = fresh.get();
    blockSamples = (int) rateHz;
    peakDecay = 1 - 1 / (PEAK_SECONDS * rateHz);
    peaks = new double[channels];
    mostEnergies = new double[channels];
    inputEnergies = new double[channels];
    outputEnergies = new double[channels];
  }

  @Override
  public void prefer(int axis) {
    preferredAxis = axis;
    canceller.prefer(axis);
  }

  @Override
  public void next(double[] axes, double[] waves, boolean adapt, double[] artefacts) {
    canceller.next(axes, waves, adapt, artefacts);
    for (int channel = 0; channel < waves.length; channel++) {
      double wave = waves[channel];
      double artefact = artefacts[channel];
      if (!Double.isNaN(wave)) {
        inputEnergies[channel] += wave * wave;
        outputEnergies[channel] += (wave - artefact) * (wave - artefact);
        peaks[channel] = Math.max(Math.abs(wave), peakDecay * peaks[channel]);
      }
      double most = MOST_PEAKS * peaks[channel];
      artefacts[channel] = Double.isNaN(artefact) ? 0 : SlewLimiter.towards(0, artefact, most);
    }
    if (++samples == blockSamples) {
      if (mustRestart()) {
        canceller = fresh.get();
        canceller.prefer(preferredAxis);
        Arrays.fill(mostEnergies, 0);
      }
      samples = 0;
      Arrays.fill(inputEnergies, 0);
      Arrays.fill(outputEnergies, 0);
    }
  }

  private boolean mustRestart() {
    for (int channel = 0; channel < peaks.length; channel++) {
      double input = inputEnergies[channel];
      mostEnergies[channel] = Math.max(mostEnergies[channel], input);
      boolean rescaled = input < RESCALED_ENERGY * mostEnergies[channel];
      boolean diverged = !(outputEnergies[channel] <= DIVERGED_ENERGY * input);
      if (input > FLAT_ENERGY && (rescaled || diverged)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void transfer(StateIo io) {
    canceller.transfer(io);
    io.doubles(peaks);
    io.doubles(mostEnergies);
    io.doubles(inputEnergies);
    io.doubles(outputEnergies);
    preferredAxis = io.i32(preferredAxis);
    samples = io.i32(samples);
  }
}
