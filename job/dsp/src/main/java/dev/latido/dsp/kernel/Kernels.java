package dev.latido.dsp.kernel;

/**
 * The inner loops of the filters and spectra. Both implementations round alike, so a checkpoint
 * gives the same results on a machine with the vector module and on one without.
 */
public interface Kernels {
  /** The values that a vector holds. */
  int LANES = 4;

  Kernels SCALAR = new ScalarKernels();

  /** Vector kernels if the JVM has {@code jdk.incubator.vector} and the processor suits them. */
  Kernels FASTEST = VectorModule.load("VectorKernels", Kernels.class, SCALAR);

  /** Returns the sum of {@code a[aFrom + i] * b[bFrom + i]}. */
  double dot(double[] a, int aFrom, double[] b, int bFrom, int length);

  /**
   * Sets {@code sums[i]} to the {@link #dot} from {@code aFrom[i]} and {@code bFrom[i]}. It needs
   * room for {@code LANES * count} sums as it works.
   */
  void dots(double[] a, int[] aFrom, double[] b, int[] bFrom, int length, double[] sums, int count);

  /** Sets {@code y[yFrom + i]} to {@code keep} times itself plus {@code gain * x[xFrom + i]}. */
  void update(double[] y, int yFrom, double keep, double[] x, int xFrom, double gain, int length);

  /**
   * Adds {@code weights[weightsFrom + k] * rows[k * stride + i]} to each {@code sums[i]}, for each
   * k under {@code count} in turn. With a stride of 1 that is a sliding dot product.
   */
  void addRows(
      double[] sums, double[] weights, int weightsFrom, int count, double[] rows, int stride);

  /**
   * One radix-4 pass of a decimation-in-frequency FFT, towards bit-reversed order. A row holds a
   * point's real part in each lane, then its imaginary part. The k-th butterfly of each {@code 4 *
   * quarter} rows finds its three turns at {@code turns[6 * (quarter + k)]}.
   */
  void butterflies(double[] rows, int quarter, double[] turns);

  /**
   * Four times the squared magnitudes of a real transform, from the complex one of its pairs of
   * samples.
   *
   * @param places where each complex bin's row begins, with the first again at the end
   */
  void realPowers(double[] rows, int[] places, double[] turns, double[] powers);
}
