package dev.latido.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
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

  @Property(seed = "2", tries = 60)
  void bothKernelsAddRowsInTheDefinedOrder(
      @ForAll long seed,
      @ForAll @IntRange(max = 40) int length,
      @ForAll @IntRange(max = 9) int count,
      @ForAll @IntRange(min = 1, max = 40) int stride) {
    Random random = new Random(seed);
    double[] rows = random.doubles(400, -1, 1).toArray();
    double[] weights = random.doubles(12, -1, 1).toArray();
    double[] before = random.doubles(length, -1, 1).toArray();
    double[] expected = before.clone();
    for (int i = 0; i < length; i++) {
      for (int k = 0; k < count; k++) {
        expected[i] += weights[2 + k] * rows[k * stride + i];
      }
    }

    for (Kernels kernels : new Kernels[] {Kernels.SCALAR, Kernels.FASTEST}) {
      double[] sums = before.clone();
      kernels.addRows(sums, weights, 2, count, rows, stride);
      assertThat(sums).containsExactly(expected);
    }
  }

  @Property(seed = "4", tries = 40)
  void manyDotsEqualSingleOnes(@ForAll long seed, @ForAll @IntRange(max = 40) int length) {
    Random random = new Random(seed);
    double[] x = random.doubles(80, -1, 1).toArray();
    double[] y = random.doubles(80, -1, 1).toArray();
    int[] xFrom = random.ints(7, 0, 40).toArray();
    int[] yFrom = random.ints(7, 0, 40).toArray();
    double[] expected = new double[6];
    Arrays.setAll(expected, i -> Kernels.SCALAR.dot(x, xFrom[i], y, yFrom[i], length));

    for (Kernels kernels : new Kernels[] {Kernels.SCALAR, Kernels.FASTEST}) {
      double[] sums = new double[Kernels.LANES * 6];
      kernels.dots(x, xFrom, y, yFrom, length, sums, 6);
      assertThat(Arrays.copyOf(sums, 6)).containsExactly(expected);
    }
  }

  @Property(seed = "5", tries = 10)
  void bothKernelsTransformWithTheSameBits(@ForAll long seed) {
    Random random = new Random(seed);
    double[] turns = random.doubles(48, -1, 1).toArray();
    double[] rows = random.doubles(16 * 2 * Kernels.LANES, -1, 1).toArray();
    int[] places = random.ints(17, 0, 16).map(row -> 2 * Kernels.LANES * row).toArray();
    double[][] powers = new double[2][17 * Kernels.LANES];

    Kernels[] both = {Kernels.SCALAR, Kernels.FASTEST};
    for (int i = 0; i < both.length; i++) {
      double[] own = rows.clone();
      both[i].butterflies(own, 4, turns);
      both[i].butterflies(own, 1, turns);
      both[i].realPowers(own, places, turns, powers[i]);
    }

    assertThat(powers[1]).containsExactly(powers[0]).doesNotContain(0);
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
    assertThat(FloatKernels.FASTEST.getClass().getSimpleName())
        .isEqualTo(lanes >= 4 ? "VectorFloatKernels" : "ScalarFloatKernels");
  }

  @Test
  void fallsBackInAJvmWithoutTheModule() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process jvm = new ProcessBuilder(java, "-cp", classPath, Probe.class.getName()).start();

    assertThat(jvm.getInputStream()).hasContent("ScalarKernels 11.0 ScalarFloatKernels");
    assertThat(jvm.waitFor()).isZero();
  }

  static final class Probe {
    public static void main(String[] arguments) {
      double dot = Kernels.FASTEST.dot(new double[] {1, 2}, 0, new double[] {3, 4}, 0, 2);
      System.out.print(Kernels.FASTEST.getClass().getSimpleName() + " " + dot);
      System.out.print(" " + FloatKernels.FASTEST.getClass().getSimpleName());
    }

    private Probe() {}
  }
}
