package dev.latido.dsp.kernel;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  /** Eight sums run side by side, in the order of the vector kernel's lanes. */
  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    int i = 0;
    for (; i <= length - 8; i += 8) {
      s0 += a[aFrom + i] * b[bFrom + i];
      s1 += a[aFrom + i + 1] * b[bFrom + i + 1];
      s2 += a[aFrom + i + 2] * b[bFrom + i + 2];
      s3 += a[aFrom + i + 3] * b[bFrom + i + 3];
      s4 += a[aFrom + i + 4] * b[bFrom + i + 4];
      s5 += a[aFrom + i + 5] * b[bFrom + i + 5];
      s6 += a[aFrom + i + 6] * b[bFrom + i + 6];
      s7 += a[aFrom + i + 7] * b[bFrom + i + 7];
    }
    double sum = ((s0 + s4) + (s1 + s5)) + ((s2 + s6) + (s3 + s7));
    for (; i < length; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  @Override
  public void dots(
      double[] a, int[] aFrom, double[] b, int[] bFrom, int length, double[] sums, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] = dot(a, aFrom[i], b, bFrom[i], length);
    }
  }

  @Override
  public void update(
      double[] y, int yFrom, double keep, double[] x, int xFrom, double gain, int length) {
    for (int i = 0; i < length; i++) {
      y[yFrom + i] = y[yFrom + i] * keep + x[xFrom + i] * gain;
    }
  }

  @Override
  public void addRows(
      double[] sums, double[] weights, int weightsFrom, int count, double[] rows, int stride) {
    addColumns(sums, 0, weights, weightsFrom, count, rows, stride);
  }

  /** {@link #addRows} for the sums from {@code first} on. */
  static void addColumns(
      double[] sums,
      int first,
      double[] weights,
      int weightsFrom,
      int count,
      double[] rows,
      int stride) {
    for (int k = 0; k < count && first < sums.length; k++) {
      double weight = weights[weightsFrom + k];
      for (int i = first; i < sums.length; i++) {
        sums[i] += rows[k * stride + i] * weight;
      }
    }
  }

  @Override
  public void butterflies(double[] rows, int quarter, double[] turns) {
    int step = 2 * LANES * quarter;
    for (int n = 0; n < rows.length / (8 * LANES); n++) {
      int k = n & (quarter - 1);
      int turn = 6 * (quarter + k);
      for (int lane = 0; lane < LANES; lane++) {
        int a = 2 * LANES * (4 * n - 3 * k) + lane;
        int b = a + step;
        int c = b + step;
        int d = c + step;
        double aRe = rows[a];
        double aIm = rows[a + LANES];
        double bRe = rows[b];
        double bIm = rows[b + LANES];
        double cRe = rows[c];
        double cIm = rows[c + LANES];
        double dRe = rows[d];
        double dIm = rows[d + LANES];
        double evenSumRe = aRe + cRe;
        double evenGapRe = aRe - cRe;
        double oddSumRe = bRe + dRe;
        double oddGapRe = bRe - dRe;
        double evenSumIm = aIm + cIm;
        double evenGapIm = aIm - cIm;
        double oddSumIm = bIm + dIm;
        double oddGapIm = bIm - dIm;
        rows[a] = evenSumRe + oddSumRe;
        rows[a + LANES] = evenSumIm + oddSumIm;
        turn(rows, c, evenGapRe + oddGapIm, evenGapIm - oddGapRe, turns, turn);
        turn(rows, b, evenSumRe - oddSumRe, evenSumIm - oddSumIm, turns, turn + 2);
        turn(rows, d, evenGapRe - oddGapIm, evenGapIm + oddGapRe, turns, turn + 4);
      }
    }
  }

  private static void turn(double[] rows, int at, double re, double im, double[] turns, int turn) {
    rows[at] = re * turns[turn] - im * turns[turn + 1];
    rows[at + LANES] = re * turns[turn + 1] + im * turns[turn];
  }

  @Override
  public void realPowers(double[] rows, int[] places, double[] turns, double[] powers) {
    for (int bin = 0; bin < powers.length / LANES; bin++) {
      for (int lane = 0; lane < LANES; lane++) {
        int own = places[bin] + lane;
        int mirror = places[places.length - 1 - bin] + lane;
        double ownRe = rows[own];
        double ownIm = rows[own + LANES];
        double mirrorRe = rows[mirror];
        double mirrorIm = rows[mirror + LANES];
        double oddRe = ownIm + mirrorIm;
        double oddIm = mirrorRe - ownRe;
        double cos = turns[2 * bin];
        double sin = turns[2 * bin + 1];
        double re = ownRe + mirrorRe + oddRe * cos - oddIm * sin;
        double im = ownIm - mirrorIm + oddRe * sin + oddIm * cos;
        powers[LANES * bin + lane] = re * re + im * im;
      }
    }
  }
}
