package dev.latido.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
  @Property(seed = "1", tries = 60)
  void bothKernelsGiveTheDefinedResultWithTheSameBits(
      @ForAll long seed,
      @ForAll @IntRange(max = 70) int length,
      @ForAll @IntRange(max = 9) int from) {
    Random random = new Random(seed);
    double[] x = random.doubles(80, -1, 1).toArray();
    double[] y = random.doubles(80, -1, 1).toArray();
    double sum = 0;
    double[] updated = y.clone();
    for (int i = 0; i < length; i++) {
      sum += x[from + i] * y[3 + i];
      updated[3 + i] = 0.9 * y[3 + i] + 0.3 * x[from + i];
    }

    assertThat(Kernels.FASTEST.dot(x, from, y, 3, length))
        .isCloseTo(sum, within(1e-13))
        .isEqualTo(Kernels.SCALAR.dot(x, from, y, 3, length));
    for (Kernels kernels : new Kernels[] {Kernels.SCALAR, Kernels.FASTEST}) {
      double[] result = y.clone();
      kernels.update(result, 3, 0.9, x, from, 0.3, length);
      assertThat(result).containsExactly(updated);
    }
  }

  @Test
  void usesVectorsWhereTheyAreWideEnough() throws ReflectiveOperationException {
    assumeTrue(ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent());
    Object species =
        Class.forName("jdk.incubator.vector.DoubleVector").getField("SPECIES_PREFERRED").get(null);
    int lanes =
        (int)
            Class.forName("jdk.incubator.vector.VectorSpecies").getMethod("length").invoke(species);

    assertThat(Kernels.FASTEST.getClass().getSimpleName())
        .isEqualTo(lanes >= 4 ? "VectorKernels" : "ScalarKernels");
  }

  @Test
  void fallsBackInAJvmWithoutTheModule() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process jvm = new ProcessBuilder(java, "-cp", classPath, Probe.class.getName()).start();

    assertThat(jvm.getInputStream()).hasContent("ScalarKernels 11.0");
    assertThat(jvm.waitFor()).isZero();
  }

  static final class Probe {
    public static void main(String[] arguments) {
      double dot = Kernels.FASTEST.dot(new double[] {1, 2}, 0, new double[] {3, 4}, 0, 2);
      System.out.print(Kernels.FASTEST.getClass().getSimpleName() + " " + dot);
    }

    private Probe() {}
  }
}
