package dev.latido.dsp.kernel;

import java.time.Duration;
import org.apiguardian.api.API;

/**
 * Has Java compile the vector kernels before a job needs them. Until its optimising compiler gets
 * to them, each vector is an object on the heap, and they cost more than the rest of the job. In a
 * job that is catching up they would wait their turn behind thousands of other methods.
 */
@API(status = API.Status.INTERNAL)
public final class KernelWarmUp {
  /** Far more than make a method hot. Those after its compilation take next to no time. */
  private static final int ROUNDS = 100_000;

  /** For a JVM that has no optimising compiler. */
  private static final Duration LONGEST = Duration.ofSeconds(3);

  private static boolean done;

  private KernelWarmUp() {}

  /** Takes about a second the first time in a process. Another caller waits for that. */
  public static synchronized void run() {
    if (!done && Kernels.FASTEST != Kernels.SCALAR) {
      long start = System.nanoTime();
      for (int i = 0; i < ROUNDS && System.nanoTime() - start < LONGEST.toNanos(); i++) {
        exercise(Kernels.FASTEST, FloatKernels.FASTEST);
      }
    }
    done = true;
  }

  /** The sizes enter every loop, since Java throws compiled code away at a path that is new. */
  static void exercise(Kernels doubles, FloatKernels floats) {
    double[] a = new double[64];
    double[] b = new double[64];
    int[] starts = {0, 1, 2};
    doubles.dot(a, 0, b, 0, 19);
    doubles.dots(a, starts, b, starts, 19, new double[12], starts.length);
    doubles.update(a, 0, 1, b, 0, 1, 19);
    doubles.addRows(new double[26], a, 0, 3, b, 1);
    doubles.butterflies(a, 1, b);
    doubles.realPowers(a, new int[] {0, 8, 0}, b, new double[8]);

    float[] x = new float[64];
    float[] y = new float[64];
    floats.sumRows(new float[32], new float[3], x, 1);
    floats.subtractOuter(new float[256], 1, new float[16]);
    floats.smoothedRoots(y, 0, 16, x, 1, 1);
    floats.addCompressed(y, 0, 16, x, 1, 1, 1);
    floats.mix(y, 0, 16, x, x, 1, 1);
  }
}
