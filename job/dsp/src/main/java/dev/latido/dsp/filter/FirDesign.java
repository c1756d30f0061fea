package dev.latido.dsp.filter;

import dev.latido.dsp.signal.Shared;

/**
 * FIR designs by the window method, equal to SciPy's {@code firwin} with {@code order + 1} taps.
 * The arrays are shared between callers, who must not change them.
 */
public final class FirDesign {
  private record Design(int order, double low, double high, Window window) {}

  private static final Shared<Design, double[]> DESIGNS = new Shared<>(FirDesign::design);

  private FirDesign() {}

  public static double[] lowPass(int order, double cutoffHz, double rateHz, Window window) {
    return bandPass(order, 0, cutoffHz, rateHz, window);
  }

  public static double[] bandPass(
      int order, double lowHz, double highHz, double rateHz, Window window) {
    return DESIGNS.get(new Design(order, lowHz / rateHz, highHz / rateHz, window));
  }

  private static double[] design(Design design) {
    double centre = design.low == 0 ? 0 : (design.low + design.high) / 2;
    double[] taps = new double[design.order + 1];
    double gain = 0;
    for (int i = 0; i < taps.length; i++) {
      double lag = i - design.order / 2.0;
      double ideal = idealLowPass(design.high, lag) - idealLowPass(design.low, lag);
      taps[i] = ideal * design.window.at((double) i / design.order);
      gain += taps[i] * Math.cos(2 * Math.PI * centre * lag);
    }
    for (int i = 0; i < taps.length; i++) {
      taps[i] /= gain;
    }
    return taps;
  }

  private static double idealLowPass(double cutoff, double lag) {
    return lag == 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * lag) / (Math.PI * lag);
  }
}
