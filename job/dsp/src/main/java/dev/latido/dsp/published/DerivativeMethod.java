package dev.latido.dsp.published;

import dev.latido.dsp.filter.Fir;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;

/**
 * After Tompkins: a weighted sum of the absolute first and second differences, averaged over 16
 * samples. The taps are those published for 125 Hz, and run here at 128 Hz.
 *
 * <p>The first difference is delayed by a sample, so that both describe the same moment.
 */
final class DerivativeMethod implements Method {
  private static final double THRESHOLD_SHARE = 0.6;
  private static final double[] FIRST = {0, 1.3, 0, -1.3, 0};
  private static final double[] SECOND = {1.1, 0, -2.2, 0, 1.1};
  private static final double[] MEAN = new double[16];

  static {
    Arrays.fill(MEAN, 1.0 / MEAN.length);
  }

  private final Fir first = new Fir(FIRST);
  private final Fir second = new Fir(SECOND);
  private final Fir mean = new Fir(MEAN);

  @Override
  public double feature(double sample) {
    return mean.next(Math.abs(first.next(sample)) + Math.abs(second.next(sample)));
  }

  @Override
  public double delay() {
    return second.delay() + mean.delay();
  }

  @Override
  public double threshold(FeatureWindow window, double maximum) {
    return THRESHOLD_SHARE * maximum;
  }

  @Override
  public void transfer(StateIo io) {
    first.transfer(io);
    second.transfer(io);
    mean.transfer(io);
  }
}
