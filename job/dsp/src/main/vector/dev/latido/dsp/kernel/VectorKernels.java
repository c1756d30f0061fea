package dev.latido.dsp.kernel;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on 256-bit vectors. The width is fixed, and there is no fused multiply-add or
 * unordered reduction, so that every processor rounds as {@link ScalarKernels} does.
 *
 * <p>No vector is passed to or from a method of ours. Inside a large caller the compiler may not
 * inline that method, and then every vector is an object on the heap.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_256;

  VectorKernels() {
    if (DoubleVector.SPECIES_PREFERRED.length() < SPECIES.length()) {
      throw new UnsupportedOperationException("256-bit vectors would be emulated, which is slow");
    }
  }

  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    DoubleVector low = DoubleVector.zero(SPECIES);
    DoubleVector high = low;
    int i = 0;
    for (; i <= length - 8; i += 8) {
      low = low.add(fromArray(SPECIES, a, aFrom + i).mul(fromArray(SPECIES, b, bFrom + i)));
      high =
          high.add(fromArray(SPECIES, a, aFrom + i + 4).mul(fromArray(SPECIES, b, bFrom + i + 4)));
    }
    DoubleVector lanes = low.add(high);
    double sum = (lanes.lane(0) + lanes.lane(1)) + (lanes.lane(2) + lanes.lane(3));
    for (; i < length; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  @Override
  public void dots(
      double[] a, int[] aFrom, double[] b, int[] bFrom, int length, double[] sums, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] = dot(a, aFrom[i], b, bFrom[i], length);
    }
  }

  @Override
  public void update(
      double[] y, int yFrom, double keep, double[] x, int xFrom, double gain, int length) {
    int i = 0;
    for (; i <= length - 4; i += 4) {
      fromArray(SPECIES, y, yFrom + i)
          .mul(keep)
          .add(fromArray(SPECIES, x, xFrom + i).mul(gain))
          .intoArray(y, yFrom + i);
    }
    for (; i < length; i++) {
      y[yFrom + i] = y[yFrom + i] * keep + x[xFrom + i] * gain;
    }
  }

  @Override
  public void addRows(
      double[] sums, double[] weights, int weightsFrom, int count, double[] rows, int stride) {
    int i = 0;
    for (; i <= sums.length - 12; i += 12) {
      DoubleVector first = fromArray(SPECIES, sums, i);
      DoubleVector second = fromArray(SPECIES, sums, i + 4);
      DoubleVector third = fromArray(SPECIES, sums, i + 8);
      for (int k = 0, at = i; k < count; k++, at += stride) {
        DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[weightsFrom + k]);
        first = first.add(fromArray(SPECIES, rows, at).mul(weight));
        second = second.add(fromArray(SPECIES, rows, at + 4).mul(weight));
        third = third.add(fromArray(SPECIES, rows, at + 8).mul(weight));
      }
      first.intoArray(sums, i);
      second.intoArray(sums, i + 4);
      third.intoArray(sums, i + 8);
    }
    ScalarKernels.addColumns(sums, i, weights, weightsFrom, count, rows, stride);
  }

  /** It goes down the columns, since the rows are too short to pay for a loop each. */
  @Override
  public void subtractOuter(double[] matrix, double keep, double[] x) {
    int size = x.length;
    int column = 0;
    for (; column <= size - 8; column += 8) {
      DoubleVector low = fromArray(SPECIES, x, column);
      DoubleVector high = fromArray(SPECIES, x, column + 4);
      for (int row = 0, at = column; row < size; row++, at += size) {
        DoubleVector gain = DoubleVector.broadcast(SPECIES, x[row]);
        fromArray(SPECIES, matrix, at).mul(keep).sub(low.mul(gain)).intoArray(matrix, at);
        fromArray(SPECIES, matrix, at + 4).mul(keep).sub(high.mul(gain)).intoArray(matrix, at + 4);
      }
    }
    for (; column < size; column++) {
      for (int row = 0, at = column; row < size; row++, at += size) {
        matrix[at] = matrix[at] * keep - x[column] * x[row];
      }
    }
  }
}
