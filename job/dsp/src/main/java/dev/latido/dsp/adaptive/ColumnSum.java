package dev.latido.dsp.adaptive;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * A vector {@code v} that grows by sums of the columns of a {@link TapMatrix}, with {@code Xᵀv}
 * kept up to date. A column's shares are collected while it is in the matrix, and added when it
 * leaves. A sample then costs one dot product and one update, whatever the order.
 */
final class ColumnSum implements Stateful {
  private final TapMatrix matrix;
  private final double[] retired;
  private final double[] shares;
  private final double[] projections;
  private double retiredScale = 1;

  ColumnSum(TapMatrix matrix) {
    this.matrix = matrix;
    retired = new double[matrix.taps()];
    shares = new double[matrix.order()];
    projections = new double[matrix.order()];
  }

  /** Follows the matrix after it has taken a sample. */
  void advance() {
    int last = shares.length - 1;
    matrix.addRetired(retired, retiredScale, shares[last]);
    retiredScale = 1;
    double newest = matrix.dotNewest(retired);
    double[] gram = matrix.gram();
    for (int column = last; column > 0; column--) {
      shares[column] = shares[column - 1];
      projections[column] = projections[column - 1];
      newest += shares[column] * gram[column];
    }
    shares[0] = 0;
    projections[0] = newest;
  }

  /** Sets {@code v} to {@code keep v + gain X c}, given {@code c} and {@code XᵀX c}. */
  void add(double keep, double gain, double[] c, double[] gramTimesC) {
    retiredScale *= keep;
    int columns = Math.min(shares.length, matrix.columns());
    for (int column = 0; column < columns; column++) {
      shares[column] = keep * shares[column] + gain * c[column];
      projections[column] = keep * projections[column] + gain * gramTimesC[column];
    }
  }

  /** {@code Xᵀv}. Callers must not change it. */
  double[] projections() {
    return projections;
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(retired);
    io.doubles(shares);
    io.doubles(projections);
    retiredScale = io.f64(retiredScale);
  }
}
