package dev.latido.dsp.spectral;

import static dev.latido.dsp.kernel.Kernels.FASTEST;
import static dev.latido.dsp.kernel.Kernels.LANES;

import java.util.Arrays;

/**
 * The squared magnitudes of the Fourier transforms of four short real signals, padded with zeros.
 * With a signal in each lane of a vector, the four cost less than two do with {@link RealFft}.
 *
 * <p>Pairs of samples are taken as complex points, in a transform of half the length. This is
 * working space, for one thread.
 */
public final class FourPeriodograms {
  /** A point's real parts, then its imaginary parts. */
  private static final int ROW = 2 * LANES;

  private final int points;
  private final double[] rows;

  /** The cosine and sine of each angle {@code -πk / points}. */
  private final double[] turns;

  /** The three turns of each butterfly, in the order that the kernel reads them. */
  private final double[] butterflyTurns;

  /** Where each complex bin lies once the butterflies are done. */
  private final int[] places;

  /** {@code length}, with the padding, is a power of 4 from 16 on. */
  public FourPeriodograms(int length) {
    if (length < 16 || Integer.bitCount(length) != 1 || length % 3 != 1) {
      throw new IllegalArgumentException("the length must be a power of 4 from 16, not " + length);
    }
    points = length / 2;
    rows = new double[ROW * points];
    turns = new double[4 * points];
    for (int k = 0; k < 2 * points; k++) {
      turns[2 * k] = StrictMath.cos(Math.PI * k / points);
      turns[2 * k + 1] = -StrictMath.sin(Math.PI * k / points);
    }
    butterflyTurns = new double[6 * points / 4];
    for (int quarter = 1; quarter <= points / 8; quarter *= 4) {
      for (int k = 0; k < quarter; k++) {
        for (int times = 1; times <= 3; times++) {
          int turn = times * k * points / (2 * quarter);
          System.arraycopy(turns, 2 * turn, butterflyTurns, 6 * (quarter + k) + 2 * (times - 1), 2);
        }
      }
    }
    places = new int[points + 1];
    int shift = Integer.numberOfLeadingZeros(points - 1);
    Arrays.setAll(places, bin -> ROW * (Integer.reverse(bin % points) >>> shift));
  }

  /** Empties every lane. */
  public void clear() {
    Arrays.fill(rows, 0);
  }

  /** Puts a tapered signal of at most half the length into an empty lane. */
  public void load(int lane, double[] signal, double[] taper) {
    if (signal.length > points) {
      throw new IllegalArgumentException(signal.length + " samples are more than " + points);
    }
    // The upper half is padding, so the first butterflies only turn a copy of the lower half.
    for (int i = 0; i < signal.length; i += 2) {
      double real = 0.5 * signal[i] * taper[i];
      double imaginary = i + 1 < signal.length ? 0.5 * signal[i + 1] * taper[i + 1] : 0;
      int low = LANES * i + lane;
      int high = low + rows.length / 2;
      rows[low] = real;
      rows[low + LANES] = imaginary;
      rows[high] = real * turns[2 * i] - imaginary * turns[2 * i + 1];
      rows[high + LANES] = real * turns[2 * i + 1] + imaginary * turns[2 * i];
    }
  }

  /**
   * Uses up the signals, and fills {@code powers} with the lanes of one bin after another. The bins
   * may go up to that of half the sampling rate.
   */
  public void transform(double[] powers) {
    for (int quarter = points / 8; quarter > 0; quarter /= 4) {
      FASTEST.butterflies(rows, quarter, butterflyTurns);
    }
    FASTEST.realPowers(rows, places, turns, powers);
  }
}
