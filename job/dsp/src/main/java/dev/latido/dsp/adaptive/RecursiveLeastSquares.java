package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.FASTEST;
import static dev.latido.dsp.kernel.Kernels.SCALAR;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * RLS for several outputs that share their regressors, and so share one covariance matrix.
 *
 * <p>It forgets by {@code P ← (1-f) P + f P₀}, as a Kalman filter does for drifting weights.
 * Dividing by a forgetting factor instead would let {@code P} grow without limit in the directions
 * that a steady cadence never excites.
 */
public final class RecursiveLeastSquares implements Stateful {
  private final int size;
  private final double priorVariance;
  private final double forgetting;
  private final double[] covariance;
  private final double[] weights;
  private final double[] gain;

  /** {@code forgetting} is the share {@code f} for each update; 0 gives ridge regression. */
  public RecursiveLeastSquares(int size, int outputs, double priorVariance, double forgetting) {
    this.size = size;
    this.priorVariance = priorVariance;
    this.forgetting = forgetting;
    covariance = new double[size * size];
    weights = new double[outputs * size];
    gain = new double[size];
    for (int i = 0; i < size; i++) {
      covariance[i * size + i] = priorVariance;
    }
  }

  /** Returns {@code wᵀx} for the regressors that begin at {@code x[from]}. */
  public double predict(int output, double[] x, int from) {
    // So short a product gains less from vectors than summing their lanes costs.
    return SCALAR.dot(weights, output * size, x, from, size);
  }

  /** Learns from one value of each output; NaN leaves that output's weights alone. */
  public void update(double[] x, int from, double[] desired, double noiseVariance) {
    Arrays.fill(gain, 0);
    FASTEST.addRows(gain, x, from, size, covariance, size);
    double variance = noiseVariance + SCALAR.dot(gain, 0, x, from, size);
    for (int output = 0; output < desired.length; output++) {
      double error = desired[output] - predict(output, x, from);
      if (!Double.isNaN(error)) {
        FASTEST.update(weights, output * size, 1, gain, 0, error / variance, size);
      }
    }
    // Scaling both factors of the outer product alike keeps P symmetric to the last bit.
    double root = Math.sqrt((1 - forgetting) / variance);
    for (int i = 0; i < size; i++) {
      gain[i] *= root;
    }
    FASTEST.subtractOuter(covariance, 1 - forgetting, gain);
    for (int row = 0; row < size; row++) {
      covariance[row * size + row] += forgetting * priorVariance;
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(weights);
    for (int row = 0; row < size; row++) {
      for (int column = row; column < size; column++) {
        double value = io.f64(covariance[row * size + column]);
        covariance[row * size + column] = value;
        covariance[column * size + row] = value;
      }
    }
  }
}
