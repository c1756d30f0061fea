package dev.latido.dsp.adaptive;

import java.util.Arrays;

/** Solves {@code (XᵀX + γI) c = E} by an LDLᵀ factorisation. */
final class FixedStep implements ProjectionStep {
  /** A pivot under this share of its diagonal entry is rounding noise: the matrix is singular. */
  private static final double LEAST_PIVOT = 1e-12;

  private final TapMatrix matrix;
  private final double step;
  private final double regularisation;
  private final double[] factors;

  FixedStep(TapMatrix matrix, double step, double regularisation) {
    this.matrix = matrix;
    this.step = step;
    this.regularisation = regularisation;
    factors = new double[matrix.gram().length];
  }

  @Override
  public double choose(double[] errors, double[] c, double[] gramTimesC) {
    int order = c.length;
    if (!eliminate(errors, c)) {
      Arrays.fill(c, 0);
      Arrays.fill(gramTimesC, 0);
      return 0;
    }
    for (int row = order - 1; row >= 0; row--) {
      double sum = c[row];
      for (int column = order - 1; column > row; column--) {
        sum -= factors[row * order + column] * c[column];
      }
      c[row] = sum * factors[row * order + row];
      gramTimesC[row] = errors[row] - regularisation * c[row];
    }
    return step;
  }

  /** Leaves DLᵀ above the diagonal, 1/D on it, and L⁻¹E in {@code c}; false if singular. */
  private boolean eliminate(double[] errors, double[] c) {
    int order = c.length;
    double[] gram = matrix.gram();
    System.arraycopy(gram, 0, factors, 0, gram.length);
    System.arraycopy(errors, 0, c, 0, order);
    for (int k = 0; k < order; k++) {
      int top = k * order;
      double pivot = factors[top + k] + regularisation;
      if (!(pivot > Float.MIN_NORMAL + LEAST_PIVOT * gram[top + k])) {
        return false;
      }
      double inverse = 1 / pivot;
      factors[top + k] = inverse;
      for (int row = k + 1; row < order; row++) {
        double multiple = factors[top + row] * inverse;
        c[row] -= multiple * c[k];
        for (int column = row; column < order; column++) {
          factors[row * order + column] -= multiple * factors[top + column];
        }
      }
    }
    return true;
  }
}
