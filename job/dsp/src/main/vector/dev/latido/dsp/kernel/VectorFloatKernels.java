package dev.latido.dsp.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The single-precision kernels on 256-bit vectors, by the rules of {@link VectorKernels}. */
final class VectorFloatKernels implements FloatKernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_256;

  VectorFloatKernels() {
    if (FloatVector.SPECIES_PREFERRED.length() < SPECIES.length()) {
      throw new UnsupportedOperationException("256-bit vectors would be emulated, which is slow");
    }
  }

  @Override
  public void sumRows(float[] sums, float[] weights, float[] rows, int stride) {
    int i = 0;
    for (; i <= sums.length - 3 * LANES; i += 3 * LANES) {
      FloatVector first = FloatVector.zero(SPECIES);
      FloatVector second = first;
      FloatVector third = first;
      for (int k = 0, at = i; k < weights.length; k++, at += stride) {
        FloatVector weight = broadcast(SPECIES, weights[k]);
        first = first.add(fromArray(SPECIES, rows, at).mul(weight));
        second = second.add(fromArray(SPECIES, rows, at + LANES).mul(weight));
        third = third.add(fromArray(SPECIES, rows, at + 2 * LANES).mul(weight));
      }
      first.intoArray(sums, i);
      second.intoArray(sums, i + LANES);
      third.intoArray(sums, i + 2 * LANES);
    }
    for (; i < sums.length; i += LANES) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int k = 0, at = i; k < weights.length; k++, at += stride) {
        sum = sum.add(fromArray(SPECIES, rows, at).mul(broadcast(SPECIES, weights[k])));
      }
      sum.intoArray(sums, i);
    }
  }

  /** It goes down the columns, since the rows are too short to pay for a loop each. */
  @Override
  public void subtractOuter(float[] matrix, float keep, float[] x) {
    FloatVector kept = broadcast(SPECIES, keep);
    for (int column = 0; column < x.length; column += LANES) {
      FloatVector part = fromArray(SPECIES, x, column);
      for (int row = 0, at = column; row < x.length; row++, at += x.length) {
        FloatVector outer = part.mul(broadcast(SPECIES, x[row]));
        fromArray(SPECIES, matrix, at).mul(kept).sub(outer).intoArray(matrix, at);
      }
    }
  }

  @Override
  public void smoothedRoots(
      float[] roots, int from, int count, float[] powers, float scale, float least) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector inner =
          fromArray(SPECIES, powers, i + 1)
              .add(fromArray(SPECIES, powers, i + 2))
              .add(fromArray(SPECIES, powers, i + 3));
      fromArray(SPECIES, powers, i)
          .add(fromArray(SPECIES, powers, i + 4))
          .add(inner.add(inner))
          .mul(broadcast(SPECIES, scale))
          .add(broadcast(SPECIES, least))
          .sqrt()
          .intoArray(roots, from + i);
    }
  }

  @Override
  public void addCompressed(
      float[] sums, int from, int count, float[] x, float scale, float knee, float above) {
    FloatVector knees = broadcast(SPECIES, knee);
    for (int i = from; i < from + count; i += LANES) {
      FloatVector scaled = fromArray(SPECIES, x, i).mul(broadcast(SPECIES, scale));
      FloatVector bent = scaled.sub(knees).mul(broadcast(SPECIES, above)).add(knees);
      fromArray(SPECIES, sums, i).add(bent.min(scaled)).intoArray(sums, i);
    }
  }

  @Override
  public void mix(float[] y, int from, int count, float[] a, float[] b, float share, float least) {
    for (int i = from; i < from + count; i += LANES) {
      FloatVector start = fromArray(SPECIES, a, i);
      FloatVector end = fromArray(SPECIES, b, i);
      FloatVector between = end.sub(start).mul(broadcast(SPECIES, share)).add(start);
      between.max(end.mul(broadcast(SPECIES, least))).intoArray(y, i);
    }
  }
}
