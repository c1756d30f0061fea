package dev.latido.dsp.kernel;

import java.util.Arrays;

/** The single-precision kernels in plain Java. */
final class ScalarFloatKernels implements FloatKernels {
  @Override
  public void sumRows(float[] sums, float[] weights, float[] rows, int stride) {
    Arrays.fill(sums, 0);
    for (int k = 0, at = 0; k < weights.length; k++, at += stride) {
      float weight = weights[k];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += rows[at + i] * weight;
      }
    }
  }

  @Override
  public void subtractOuter(float[] matrix, float keep, float[] x) {
    for (int row = 0, at = 0; row < x.length; row++, at += x.length) {
      for (int column = 0; column < x.length; column++) {
        matrix[at + column] = matrix[at + column] * keep - x[column] * x[row];
      }
    }
  }

  @Override
  public void smoothedRoots(
      float[] roots, int from, int count, float[] powers, float scale, float least) {
    for (int i = 0; i < count; i++) {
      float inner = powers[i + 1] + powers[i + 2] + powers[i + 3];
      float sum = powers[i] + powers[i + 4] + (inner + inner);
      roots[from + i] = (float) Math.sqrt(sum * scale + least);
    }
  }

  @Override
  public void addCompressed(
      float[] sums, int from, int count, float[] x, float scale, float knee, float above) {
    for (int i = from; i < from + count; i++) {
      float scaled = x[i] * scale;
      sums[i] += Math.min((scaled - knee) * above + knee, scaled);
    }
  }

  @Override
  public void mix(float[] y, int from, int count, float[] a, float[] b, float share, float least) {
    for (int i = from; i < from + count; i++) {
      y[i] = Math.max((b[i] - a[i]) * share + a[i], b[i] * least);
    }
  }
}
