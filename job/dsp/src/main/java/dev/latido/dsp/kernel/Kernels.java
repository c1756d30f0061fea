package dev.latido.dsp.kernel;

/**
 * The inner loops of the adaptive filters. Both implementations round alike, so a checkpoint gives
 * the same results on a machine with the vector module and on one without.
 */
public interface Kernels {
  Kernels SCALAR = new ScalarKernels();

  /** Vector kernels if the JVM has {@code jdk.incubator.vector} and the processor suits them. */
  Kernels FASTEST = fastest();

  /** Returns the sum of {@code a[aFrom + i] * b[bFrom + i]}. */
  double dot(double[] a, int aFrom, double[] b, int bFrom, int length);

  /** Sets {@code y[yFrom + i]} to {@code keep} times itself plus {@code gain * x[xFrom + i]}. */
  void update(double[] y, int yFrom, double keep, double[] x, int xFrom, double gain, int length);

  private static Kernels fastest() {
    try {
      return Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return SCALAR;
    }
  }
}
