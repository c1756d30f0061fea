package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.FASTEST;

import dev.latido.dsp.state.StateIo;

/** Shrinks a fixed step as the smoothed update {@code p} dies away. */
final class VariableStep implements ProjectionStep {
  private final FixedStep full;
  private final double knee;
  private final double smoothing;
  private final ColumnSum smoothed;
  private double smoothedEnergy;

  VariableStep(TapMatrix matrix, FixedStep full, double knee, double smoothing) {
    this.full = full;
    this.knee = knee;
    this.smoothing = smoothing;
    smoothed = new ColumnSum(matrix);
  }

  @Override
  public void advance() {
    smoothed.advance();
  }

  @Override
  public double choose(double[] errors, double[] c, double[] gramTimesC) {
    double step = full.choose(errors, c, gramTimesC);
    double fresh = 1 - smoothing;
    // ‖αp + (1-α)Xc‖², expanded so that p itself is never formed.
    double energy =
        smoothing * smoothing * smoothedEnergy
            + 2 * smoothing * fresh * FASTEST.dot(c, 0, smoothed.projections(), 0, c.length)
            + fresh * fresh * FASTEST.dot(c, 0, gramTimesC, 0, c.length);
    smoothedEnergy = Math.max(0, energy);
    smoothed.add(smoothing, fresh, c, gramTimesC);
    return step * smoothedEnergy / (smoothedEnergy + knee);
  }

  @Override
  public void transfer(StateIo io) {
    smoothed.transfer(io);
    smoothedEnergy = io.f64(smoothedEnergy);
  }
}
