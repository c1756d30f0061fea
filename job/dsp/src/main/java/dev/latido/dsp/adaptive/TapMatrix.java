package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.FASTEST;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The matrix {@code X} of the last few tap vectors, newest first, with its Gram matrix {@code XᵀX}.
 * A column is zero until the taps have filled.
 *
 * <p>Each sample moves the Gram matrix down its diagonal, and its first row gains one product and
 * loses one. One entry of that row is recomputed each sample, so rounding cannot build up.
 */
final class TapMatrix implements Stateful {
  private final int taps;
  private final int order;
  private final TapLine references;
  private final double[] correlations;
  private final double[] gram;
  private int filled;
  private int refreshedLag;

  TapMatrix(int taps, int order) {
    this.taps = taps;
    this.order = order;
    references = new TapLine(taps + order);
    correlations = new double[order];
    gram = new double[order * order];
  }

  void push(double reference) {
    references.push(reference);
    filled = Math.min(taps + order, filled + 1);
    double[] x = references.values();
    int start = references.start();
    double leaving = x[start + taps];
    for (int lag = 0; lag < order; lag++) {
      correlations[lag] += reference * x[start + lag] - leaving * x[start + taps + lag];
    }
    refreshedLag = refreshedLag + 1 == order ? 0 : refreshedLag + 1;
    correlations[refreshedLag] = FASTEST.dot(x, start, x, start + refreshedLag, taps);
    if (order > 1) {
      System.arraycopy(gram, 0, gram, order + 1, gram.length - order - 1);
    }
    for (int lag = 0; lag < order; lag++) {
      gram[lag] = lag < columns() ? correlations[lag] : 0;
      gram[lag * order] = gram[lag];
    }
  }

  int taps() {
    return taps;
  }

  int order() {
    return order;
  }

  /** How many columns are not yet zero; negative while the taps fill. */
  int columns() {
    return filled - taps + 1;
  }

  /** Row by row. Callers must not change it. */
  double[] gram() {
    return gram;
  }

  /** Sets {@code product} to {@code XᵀX c}. */
  void timesGram(double[] c, double[] product) {
    for (int row = 0; row < order; row++) {
      product[row] = FASTEST.dot(gram, row * order, c, 0, order);
    }
  }

  double dotNewest(double[] vector) {
    return FASTEST.dot(vector, 0, references.values(), references.start(), taps);
  }

  /** Scales {@code vector}, and adds a multiple of the column that has just left the matrix. */
  void addRetired(double[] vector, double keep, double gain) {
    FASTEST.update(vector, 0, keep, references.values(), references.start() + order, gain, taps);
  }

  @Override
  public void transfer(StateIo io) {
    references.transfer(io);
    io.doubles(correlations);
    io.doubles(gram);
    filled = io.i32(filled);
    refreshedLag = io.i32(refreshedLag);
  }
}
