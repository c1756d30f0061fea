package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.SCALAR;

import dev.latido.dsp.kernel.FloatKernels;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * RLS for several outputs that share their regressors, and so share one covariance matrix.
 *
 * <p>It forgets by {@code P ← (1-f) P + f P₀}, as a Kalman filter does for drifting weights.
 * Dividing by a forgetting factor instead would let {@code P} grow without limit in the directions
 * that a steady cadence never excites.
 *
 * <p>{@code P} is in single precision. The share {@code f P₀} that each update adds is more than
 * its rounding takes away.
 */
public final class RecursiveLeastSquares implements Stateful {
  private final int size;
  private final double priorVariance;
  private final double forgetting;
  private final double[] weights;

  // Padded with zeros to whole vectors.
  private final float[] covariance;
  private final float[] regressors;
  private final float[] gain;

  /** {@code forgetting} is the share {@code f} for each update; 0 gives ridge regression. */
  public RecursiveLeastSquares(int size, int outputs, double priorVariance, double forgetting) {
    this.size = size;
    this.priorVariance = priorVariance;
    this.forgetting = forgetting;
    weights = new double[outputs * size];
    int side = FloatKernels.padded(size);
    covariance = new float[side * side];
    regressors = new float[side];
    gain = new float[side];
    addToDiagonal(priorVariance);
  }

  /** Returns {@code wᵀx} for the regressors that begin at {@code x[from]}. */
  public double predict(int output, double[] x, int from) {
    // So short a product gains less from vectors than summing their lanes costs.
    return SCALAR.dot(weights, output * size, x, from, size);
  }

  /** Learns from one value of each output; NaN leaves that output's weights alone. */
  public void update(double[] x, int from, double[] desired, double noiseVariance) {
    for (int i = 0; i < size; i++) {
      regressors[i] = (float) x[from + i];
    }
    FloatKernels.FASTEST.sumRows(gain, regressors, covariance, gain.length);
    double variance = noiseVariance;
    for (int i = 0; i < size; i++) {
      variance += gain[i] * regressors[i];
    }
    for (int output = 0; output < desired.length; output++) {
      double step = (desired[output] - predict(output, x, from)) / variance;
      if (!Double.isNaN(step)) {
        for (int i = 0; i < size; i++) {
          weights[output * size + i] += step * gain[i];
        }
      }
    }
    // Scaling both factors of the outer product alike keeps P symmetric to the last bit.
    float root = (float) Math.sqrt((1 - forgetting) / variance);
    for (int i = 0; i < size; i++) {
      gain[i] *= root;
    }
    FloatKernels.FASTEST.subtractOuter(covariance, (float) (1 - forgetting), gain);
    addToDiagonal(forgetting * priorVariance);
  }

  private void addToDiagonal(double variance) {
    for (int row = 0; row < size; row++) {
      covariance[row * gain.length + row] += (float) variance;
    }
  }

  /** Of the covariance it moves the lower triangle. */
  @Override
  public void transfer(StateIo io) {
    io.doubles(weights);
    int side = gain.length;
    for (int row = 0; row < size; row++) {
      io.ring(covariance, row * side, row + 1);
      for (int column = 0; io.isRestoring() && column < row; column++) {
        covariance[column * side + row] = covariance[row * side + column];
      }
    }
  }
}
