package dev.latido.dsp.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on 256-bit vectors. The width is fixed, and there is no fused multiply-add or
 * unordered reduction, so that every processor rounds as {@link ScalarKernels} does.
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
      low = low.add(load(a, aFrom + i).mul(load(b, bFrom + i)));
      high = high.add(load(a, aFrom + i + 4).mul(load(b, bFrom + i + 4)));
    }
    DoubleVector lanes = low.add(high);
    double sum = (lanes.lane(0) + lanes.lane(1)) + (lanes.lane(2) + lanes.lane(3));
    for (; i < length; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  @Override
  public void update(
      double[] y, int yFrom, double keep, double[] x, int xFrom, double gain, int length) {
    int i = 0;
    for (; i <= length - 4; i += 4) {
      load(y, yFrom + i).mul(keep).add(load(x, xFrom + i).mul(gain)).intoArray(y, yFrom + i);
    }
    for (; i < length; i++) {
      y[yFrom + i] = y[yFrom + i] * keep + x[xFrom + i] * gain;
    }
  }

  private static DoubleVector load(double[] values, int from) {
    return DoubleVector.fromArray(SPECIES, values, from);
  }
}
