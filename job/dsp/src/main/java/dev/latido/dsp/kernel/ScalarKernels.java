package dev.latido.dsp.kernel;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  /** Eight sums run side by side, in the order of the vector kernel's lanes. */
  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    int i = 0;
    for (; i <= length - 8; i += 8) {
      s0 += a[aFrom + i] * b[bFrom + i];
      s1 += a[aFrom + i + 1] * b[bFrom + i + 1];
      s2 += a[aFrom + i + 2] * b[bFrom + i + 2];
      s3 += a[aFrom + i + 3] * b[bFrom + i + 3];
      s4 += a[aFrom + i + 4] * b[bFrom + i + 4];
      s5 += a[aFrom + i + 5] * b[bFrom + i + 5];
      s6 += a[aFrom + i + 6] * b[bFrom + i + 6];
      s7 += a[aFrom + i + 7] * b[bFrom + i + 7];
    }
    double sum = ((s0 + s4) + (s1 + s5)) + ((s2 + s6) + (s3 + s7));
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
    for (int i = 0; i < length; i++) {
      y[yFrom + i] = y[yFrom + i] * keep + x[xFrom + i] * gain;
    }
  }

  @Override
  public void addRows(
      double[] sums, double[] weights, int weightsFrom, int count, double[] rows, int stride) {
    addColumns(sums, 0, weights, weightsFrom, count, rows, stride);
  }

  /** {@link #addRows} for the sums from {@code first} on. */
  static void addColumns(
      double[] sums,
      int first,
      double[] weights,
      int weightsFrom,
      int count,
      double[] rows,
      int stride) {
    for (int k = 0; k < count && first < sums.length; k++) {
      double weight = weights[weightsFrom + k];
      for (int i = first; i < sums.length; i++) {
        sums[i] += rows[k * stride + i] * weight;
      }
    }
  }

  @Override
  public void subtractOuter(double[] matrix, double keep, double[] x) {
    for (int row = 0; row < x.length; row++) {
      update(matrix, row * x.length, keep, x, 0, -x[row], x.length);
    }
  }
}
