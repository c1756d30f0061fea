package dev.latido.dsp.hrv;

import dev.latido.dsp.filter.Window;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.jtransforms.fft.DoubleFFT_1D;

/** The power of the intervals in the three standard bands, in ms². */
record BandPowers(double vlf, double lf, double hf) {
  /** 1.7 points a second over the window, four times the top of the HF band. */
  private static final int POINTS = 512;

  private static final double STEP_SECONDS = IntervalLog.WINDOW_SECONDS / POINTS;
  private static final DoubleFFT_1D FFT = new DoubleFFT_1D(POINTS);
  private static final double[] TAPER = taper();

  /** A spline swings wildly over a longer hole, so a straight line crosses it. */
  private static final double LONGEST_SPLINE_SECONDS = 4;

  /** A Hann periodogram of a cubic spline through the intervals. */
  static BandPowers of(NormalIntervals normal) {
    double[] times = normal.endTimes();
    double[] intervals = normal.seconds();
    PolynomialFunction[] spline =
        new SplineInterpolator().interpolate(times, intervals).getPolynomials();
    double span = times[times.length - 1] - times[0];
    double mean = normal.meanMs();
    double[] series = new double[POINTS];
    double weight = 0;
    double weightOutsideHoles = 0;
    for (int i = 0, knot = 0; i < POINTS && i * STEP_SECONDS < span; i++) {
      double seconds = times[0] + i * STEP_SECONDS;
      while (knot + 2 < times.length && times[knot + 1] < seconds) {
        knot++;
      }
      double since = seconds - times[knot];
      double length = times[knot + 1] - times[knot];
      boolean hole = length > LONGEST_SPLINE_SECONDS;
      double interval =
          hole
              ? intervals[knot] + since / length * (intervals[knot + 1] - intervals[knot])
              : spline[knot].value(since);
      double taper = TAPER[(int) Math.round(POINTS * i * STEP_SECONDS / span)];
      series[i] = taper * (1000 * interval - mean);
      weight += taper * taper;
      weightOutsideHoles += hole ? 0 : taper * taper;
    }
    FFT.realForward(series);
    // A line across a hole keeps the slowest waves, and none of the others.
    return new BandPowers(
        power(series, 0.003, 0.04) / weight,
        power(series, 0.04, 0.15) / weightOutsideHoles,
        power(series, 0.15, 0.4) / weightOutsideHoles);
  }

  private static double power(double[] spectrum, double fromHz, double toHz) {
    double sum = 0;
    for (int bin = bin(fromHz); bin < bin(toHz); bin++) {
      sum += spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
    }
    return 2 * sum / POINTS;
  }

  private static int bin(double hertz) {
    return (int) Math.round(hertz * IntervalLog.WINDOW_SECONDS);
  }

  private static double[] taper() {
    double[] taper = new double[POINTS + 1];
    for (int i = 0; i <= POINTS; i++) {
      taper[i] = Window.HANN.at((double) i / POINTS);
    }
    return taper;
  }
}
