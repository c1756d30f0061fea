package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.FASTEST;

import dev.latido.dsp.state.StateIo;

/** NLMS, which adds {@code μ e x / (γ + xᵀx)} to the weights. */
public final class NormalisedLeastMeanSquares implements AdaptiveFilter {
  private final double step;
  private final double regularisation;
  private final double[] weights;
  private final TapLine references;
  private int filled;

  public NormalisedLeastMeanSquares(int taps, double step, double regularisation) {
    this.step = step;
    this.regularisation = regularisation;
    weights = new double[taps];
    references = new TapLine(taps);
  }

  @Override
  public double next(double reference, double desired, boolean adapt) {
    int taps = weights.length;
    references.push(reference);
    filled = Math.min(taps, filled + 1);
    double[] x = references.values();
    int start = references.start();
    double error = desired - FASTEST.dot(weights, 0, x, start, taps);
    if (adapt && filled == taps) {
      double energy = regularisation + FASTEST.dot(x, start, x, start, taps);
      FASTEST.update(weights, 0, 1, x, start, energy > 0 ? step * error / energy : 0, taps);
    }
    return error;
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(weights);
    references.transfer(io);
    filled = io.i32(filled);
  }
}
