package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.FASTEST;

/** Moves along {@code P = XE}, with {@code ‖P‖² = Eᵀ(XᵀX)E} and {@code XᵀP = (XᵀX)E}. */
record GradientStep(TapMatrix matrix, double scale) implements ProjectionStep {
  @Override
  public double choose(double[] errors, double[] c, double[] gramTimesC) {
    System.arraycopy(errors, 0, c, 0, c.length);
    matrix.timesGram(c, gramTimesC);
    double curvature = FASTEST.dot(gramTimesC, 0, gramTimesC, 0, c.length);
    return curvature > 0 ? scale * FASTEST.dot(c, 0, gramTimesC, 0, c.length) / curvature : 0;
  }
}
