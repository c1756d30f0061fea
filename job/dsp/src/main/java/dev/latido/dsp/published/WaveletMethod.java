package dev.latido.dsp.published;

import dev.latido.dsp.filter.Fir;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;

/**
 * Correlates with the Mexican hat at three scales. The source does not say what it means for a
 * maximum to persist across scales: here the three must agree in sign, and their geometric mean is
 * the feature, which is small if any one of them is.
 */
final class WaveletMethod implements Method {
  /** The source gives none. This is about where the histogram method puts its own. */
  private static final double THRESHOLD_SHARE = 0.35;

  /** The hats are centred on 22, 14 and 9 Hz: the span of the QRS, above that of P and T. */
  private static final double[] SCALES_SECONDS = {0.010, 0.016, 0.025};

  /** Four and a half times the largest scale, where a hat has died away. */
  private static final int REACH = 15;

  private static final double[][] HATS =
      Arrays.stream(SCALES_SECONDS).mapToObj(WaveletMethod::hat).toArray(double[][]::new);

  private final Fir fine = new Fir(HATS[0]);
  private final Fir middle = new Fir(HATS[1]);
  private final Fir coarse = new Fir(HATS[2]);

  @Override
  public double feature(double sample) {
    double a = fine.next(sample);
    double b = middle.next(sample);
    double c = coarse.next(sample);
    return a * b > 0 && b * c > 0 ? Math.cbrt(Math.abs(a * b * c)) : 0;
  }

  @Override
  public double delay() {
    return REACH;
  }

  @Override
  public double threshold(FeatureWindow window, double maximum) {
    return THRESHOLD_SHARE * maximum;
  }

  @Override
  public void transfer(StateIo io) {
    fine.transfer(io);
    middle.transfer(io);
    coarse.transfer(io);
  }

  private static double[] hat(double scaleSeconds) {
    double scale = scaleSeconds * QrsDetector.RATE_HZ;
    double[] taps = new double[2 * REACH + 1];
    for (int i = 0; i < taps.length; i++) {
      double t = (i - REACH) / scale;
      taps[i] = (1 - t * t) * StrictMath.exp(-t * t / 2) / Math.sqrt(scale);
    }
    return taps;
  }
}
