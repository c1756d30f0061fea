package dev.latido.dsp.kernel;

/** Inner loops in single precision. As with {@link Kernels}, both implementations round alike. */
public interface FloatKernels {
  /** The values that a vector holds. Every count of results is a multiple of it. */
  int LANES = 8;

  FloatKernels SCALAR = new ScalarFloatKernels();

  FloatKernels FASTEST = VectorModule.load("VectorFloatKernels", FloatKernels.class, SCALAR);

  /** The least multiple of {@link #LANES} that holds this many values. */
  static int padded(int count) {
    return (count + LANES - 1) / LANES * LANES;
  }

  /**
   * Sets each {@code sums[i]} to the sum of {@code weights[k] * rows[k * stride + i]}, over all k
   * in turn. With a stride of 1 that is a sliding dot product.
   */
  void sumRows(float[] sums, float[] weights, float[] rows, int stride);

  /** Sets a square matrix to {@code keep} times itself less the outer product of {@code x}. */
  void subtractOuter(float[] matrix, float keep, float[] x);

  /**
   * Sets {@code roots[from + i]} to the root of {@code least} plus a smoothed power: the five from
   * {@code powers[i]} on, with the weights 1, 2, 2, 2 and 1, times {@code scale}.
   */
  void smoothedRoots(float[] roots, int from, int count, float[] powers, float scale, float least);

  /**
   * Adds {@code scale * x[i]} to {@code sums[i]}. What exceeds {@code knee} counts by the share
   * {@code above}.
   */
  void addCompressed(
      float[] sums, int from, int count, float[] x, float scale, float knee, float above);

  /**
   * Sets {@code y[i]} to the point {@code share} of the way from {@code a[i]} to {@code b[i]}, but
   * to no less than {@code least * b[i]}.
   */
  void mix(float[] y, int from, int count, float[] a, float[] b, float share, float least);
}
