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
    int whole = length & -8;
    for (int n = 0; n < count; n++) {
      DoubleVector low = DoubleVector.zero(SPECIES);
      DoubleVector high = low;
      for (int i = aFrom[n], j = bFrom[n], end = i + whole; i < end; i += 8, j += 8) {
        low = low.add(fromArray(SPECIES, a, i).mul(fromArray(SPECIES, b, j)));
        high = high.add(fromArray(SPECIES, a, i + 4).mul(fromArray(SPECIES, b, j + 4)));
      }
      low.add(high).intoArray(sums, LANES * n);
    }
    for (int n = 0, at = 0; n < count; n++, at += LANES) {
      double sum = (sums[at] + sums[at + 1]) + (sums[at + 2] + sums[at + 3]);
      for (int i = whole; i < length; i++) {
        sum += a[aFrom[n] + i] * b[bFrom[n] + i];
      }
      sums[n] = sum;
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

  @Override
  public void butterflies(double[] rows, int quarter, double[] turns) {
    int step = 2 * LANES * quarter;
    for (int n = 0; n < rows.length / (8 * LANES); n++) {
      int k = n & (quarter - 1);
      int turn = 6 * (quarter + k);
      int a = 2 * LANES * (4 * n - 3 * k);
      int b = a + step;
      int c = b + step;
      int d = c + step;
      DoubleVector aRe = fromArray(SPECIES, rows, a);
      DoubleVector aIm = fromArray(SPECIES, rows, a + LANES);
      DoubleVector bRe = fromArray(SPECIES, rows, b);
      DoubleVector bIm = fromArray(SPECIES, rows, b + LANES);
      DoubleVector cRe = fromArray(SPECIES, rows, c);
      DoubleVector cIm = fromArray(SPECIES, rows, c + LANES);
      DoubleVector dRe = fromArray(SPECIES, rows, d);
      DoubleVector dIm = fromArray(SPECIES, rows, d + LANES);
      DoubleVector evenSumRe = aRe.add(cRe);
      DoubleVector evenGapRe = aRe.sub(cRe);
      DoubleVector oddSumRe = bRe.add(dRe);
      DoubleVector oddGapRe = bRe.sub(dRe);
      DoubleVector evenSumIm = aIm.add(cIm);
      DoubleVector evenGapIm = aIm.sub(cIm);
      DoubleVector oddSumIm = bIm.add(dIm);
      DoubleVector oddGapIm = bIm.sub(dIm);
      evenSumRe.add(oddSumRe).intoArray(rows, a);
      evenSumIm.add(oddSumIm).intoArray(rows, a + LANES);
      DoubleVector re = evenGapRe.add(oddGapIm);
      DoubleVector im = evenGapIm.sub(oddGapRe);
      DoubleVector cos = DoubleVector.broadcast(SPECIES, turns[turn]);
      DoubleVector sin = DoubleVector.broadcast(SPECIES, turns[turn + 1]);
      re.mul(cos).sub(im.mul(sin)).intoArray(rows, c);
      re.mul(sin).add(im.mul(cos)).intoArray(rows, c + LANES);
      re = evenSumRe.sub(oddSumRe);
      im = evenSumIm.sub(oddSumIm);
      cos = DoubleVector.broadcast(SPECIES, turns[turn + 2]);
      sin = DoubleVector.broadcast(SPECIES, turns[turn + 3]);
      re.mul(cos).sub(im.mul(sin)).intoArray(rows, b);
      re.mul(sin).add(im.mul(cos)).intoArray(rows, b + LANES);
      re = evenGapRe.sub(oddGapIm);
      im = evenGapIm.add(oddGapRe);
      cos = DoubleVector.broadcast(SPECIES, turns[turn + 4]);
      sin = DoubleVector.broadcast(SPECIES, turns[turn + 5]);
      re.mul(cos).sub(im.mul(sin)).intoArray(rows, d);
      re.mul(sin).add(im.mul(cos)).intoArray(rows, d + LANES);
    }
  }

  @Override
  public void realPowers(double[] rows, int[] places, double[] turns, double[] powers) {
    for (int bin = 0; bin < powers.length / LANES; bin++) {
      int own = places[bin];
      int mirror = places[places.length - 1 - bin];
      DoubleVector ownRe = fromArray(SPECIES, rows, own);
      DoubleVector ownIm = fromArray(SPECIES, rows, own + LANES);
      DoubleVector mirrorRe = fromArray(SPECIES, rows, mirror);
      DoubleVector mirrorIm = fromArray(SPECIES, rows, mirror + LANES);
      DoubleVector oddRe = ownIm.add(mirrorIm);
      DoubleVector oddIm = mirrorRe.sub(ownRe);
      DoubleVector cos = DoubleVector.broadcast(SPECIES, turns[2 * bin]);
      DoubleVector sin = DoubleVector.broadcast(SPECIES, turns[2 * bin + 1]);
      DoubleVector re = ownRe.add(mirrorRe).add(oddRe.mul(cos)).sub(oddIm.mul(sin));
      DoubleVector im = ownIm.sub(mirrorIm).add(oddRe.mul(sin)).add(oddIm.mul(cos));
      re.mul(re).add(im.mul(im)).intoArray(powers, LANES * bin);
    }
  }
}
