package dev.latido.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FloatKernelsTest {
  private static final int FROM = 3;
  private static final int COUNT = 32;

  @Property(seed = "1", tries = 60)
  void bothSumRows(
      @ForAll long seed,
      @ForAll @IntRange(max = 7) int vectors,
      @ForAll @IntRange(max = 9) int count,
      @ForAll @IntRange(min = 1, max = 40) int stride) {
    float[] rows = values(seed, 500);
    float[] weights = values(seed + 1, count);
    assertBothGive(
        values(seed + 2, FloatKernels.LANES * vectors),
        (kernels, sums) -> kernels.sumRows(sums, weights, rows, stride),
        i -> {
          double sum = 0;
          for (int k = 0; k < count; k++) {
            sum += weights[k] * rows[k * stride + i];
          }
          return sum;
        });
  }

  @Property(seed = "2", tries = 10)
  void bothSubtractAnOuterProduct(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int vectors) {
    int size = FloatKernels.LANES * vectors;
    float[] x = values(seed, size);
    float[] before = values(seed + 1, size * size);
    assertBothGive(
        before,
        (kernels, matrix) -> kernels.subtractOuter(matrix, 0.9f, x),
        i -> 0.9 * before[i] - x[i / size] * x[i % size]);
  }

  @Property(seed = "3", tries = 10)
  void bothTakeRootsOfSmoothedPowers(@ForAll long seed) {
    float[] p = values(seed, COUNT + 4);
    float[] before = values(seed + 1, 40);
    assertBothGive(
        before,
        (kernels, roots) -> kernels.smoothedRoots(roots, FROM, COUNT, p, 0.5f, 4),
        inRange(
            before,
            at -> {
              int i = at - FROM;
              return Math.sqrt(4 + p[i] / 2 + p[i + 1] + p[i + 2] + p[i + 3] + p[i + 4] / 2);
            }));
  }

  @Property(seed = "4", tries = 10)
  void bothCompressAboveTheKnee(@ForAll long seed) {
    float[] x = values(seed, 40);
    float[] before = values(seed + 1, 40);
    assertBothGive(
        before,
        (kernels, sums) -> kernels.addCompressed(sums, FROM, COUNT, x, 2, 0.5f, 0.2f),
        inRange(before, i -> before[i] + (2 * x[i] < 0.5 ? 2 * x[i] : 0.4 + 0.4 * x[i])));
  }

  @Property(seed = "5", tries = 10)
  void bothMixWithAFloor(@ForAll long seed) {
    float[] a = values(seed, 40);
    float[] b = values(seed + 1, 40);
    float[] before = values(seed + 2, 40);
    assertBothGive(
        before,
        (kernels, y) -> kernels.mix(y, FROM, COUNT, a, b, 0.25f, 0.5f),
        inRange(before, i -> Math.max(0.75 * a[i] + 0.25 * b[i], 0.5 * b[i])));
  }

  private static IntToDoubleFunction inRange(float[] before, IntToDoubleFunction changed) {
    return i -> i >= FROM && i < FROM + COUNT ? changed.applyAsDouble(i) : before[i];
  }

  /** Both kernels give the same bits, which are close to the definition. */
  private static void assertBothGive(
      float[] before, BiConsumer<FloatKernels, float[]> kernel, IntToDoubleFunction defined) {
    float[] scalar = before.clone();
    float[] fastest = before.clone();
    kernel.accept(FloatKernels.SCALAR, scalar);
    kernel.accept(FloatKernels.FASTEST, fastest);

    assertThat(fastest).isEqualTo(scalar);
    for (int i = 0; i < scalar.length; i++) {
      assertThat((double) scalar[i]).isCloseTo(defined.applyAsDouble(i), within(1e-5));
    }
  }

  private static float[] values(long seed, int count) {
    Random random = new Random(seed);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextFloat(-1, 1);
    }
    return values;
  }
}
