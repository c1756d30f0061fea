package dev.latido.dsp.adaptive;

import static dev.latido.dsp.kernel.Kernels.FASTEST;

import dev.latido.dsp.state.StateIo;

/** LMS and its two sign variants, as compared by Vázquez and others (2025). */
public final class LeastMeanSquares implements AdaptiveFilter {
  /** What is added to the weights. */
  public enum Rule {
    /** {@code 2μ e x} */
    PLAIN,
    /** {@code 2μ sign(e) x} */
    SIGN_ERROR,
    /** {@code 2μ sign(e) sign(x)} */
    SIGN_SIGN
  }

  private final Rule rule;
  private final double step;
  private final double[] weights;
  private final TapLine references;
  private final TapLine directions;
  private int filled;

  public LeastMeanSquares(Rule rule, int taps, double step) {
    this.rule = rule;
    this.step = step;
    weights = new double[taps];
    references = new TapLine(taps);
    directions = rule == Rule.SIGN_SIGN ? new TapLine(taps) : references;
  }

  @Override
  public double next(double reference, double desired, boolean adapt) {
    int taps = weights.length;
    references.push(reference);
    if (rule == Rule.SIGN_SIGN) {
      directions.push(Math.signum(reference));
    }
    filled = Math.min(taps, filled + 1);
    double error = desired - FASTEST.dot(weights, 0, references.values(), references.start(), taps);
    if (adapt && filled == taps) {
      double gain = 2 * step * (rule == Rule.PLAIN ? error : Math.signum(error));
      FASTEST.update(weights, 0, 1, directions.values(), directions.start(), gain, taps);
    }
    return error;
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(weights);
    references.transfer(io);
    if (rule == Rule.SIGN_SIGN) {
      directions.transfer(io);
    }
    filled = io.i32(filled);
  }
}
