package dev.latido.dsp.adaptive;

import dev.latido.dsp.state.StateIo;
import java.util.function.Function;

/**
 * The affine projection filters compared by Vázquez and others (2025). {@code X} holds the last
 * {@code order} tap vectors, {@code E} their errors, and {@code A = X (XᵀX + γI)⁻¹ E}.
 *
 * <p>The Gram matrix, the errors and the weights are all updated recursively. That is exact, and
 * takes three passes over the taps for each sample where the definition takes {@code order²}.
 */
public final class AffineProjection implements AdaptiveFilter {
  private final TapMatrix matrix;
  private final ColumnSum weights;
  private final ProjectionStep step;
  private final TapLine desireds;
  private final double[] errors;
  private final double[] direction;
  private final double[] gramTimesDirection;

  private AffineProjection(int taps, int order, Function<TapMatrix, ProjectionStep> step) {
    matrix = new TapMatrix(taps, order);
    weights = new ColumnSum(matrix);
    this.step = step.apply(matrix);
    desireds = new TapLine(order);
    errors = new double[order];
    direction = new double[order];
    gramTimesDirection = new double[order];
  }

  /** APA, which adds {@code μ A} to the weights. */
  public static AffineProjection fixedStep(
      int taps, int order, double step, double regularisation) {
    return new AffineProjection(taps, order, x -> new FixedStep(x, step, regularisation));
  }

  /** VAPA, which adds {@code sf P ‖P‖² / ‖XᵀP‖²}, with {@code P = XE}. */
  public static AffineProjection gradientStep(int taps, int order, double scale) {
    return new AffineProjection(taps, order, x -> new GradientStep(x, scale));
  }

  /**
   * VSSAPA, which adds {@code μ A ‖p‖² / (‖p‖² + C)}, with {@code p ← αp + (1-α)A}. With order 1
   * and no regularisation it is VSSNLMS.
   */
  public static AffineProjection variableStep(
      int taps, int order, double step, double regularisation, double knee, double smoothing) {
    return new AffineProjection(
        taps,
        order,
        x -> new VariableStep(x, new FixedStep(x, step, regularisation), knee, smoothing));
  }

  @Override
  public double next(double reference, double desired, boolean adapt) {
    matrix.push(reference);
    weights.advance();
    step.advance();
    desireds.push(desired);
    double[] estimates = weights.projections();
    for (int age = 0; age < errors.length; age++) {
      errors[age] = desireds.get(age) - estimates[age];
    }
    if (adapt && matrix.columns() > 0) {
      double gain = step.choose(errors, direction, gramTimesDirection);
      weights.add(1, gain, direction, gramTimesDirection);
    }
    return errors[0];
  }

  /** The mean of {@code E} at the latest sample, which is what Vázquez and others put out. */
  public double meanError() {
    double sum = 0;
    for (double error : errors) {
      sum += error;
    }
    return sum / errors.length;
  }

  @Override
  public void transfer(StateIo io) {
    matrix.transfer(io);
    weights.transfer(io);
    step.transfer(io);
    desireds.transfer(io);
    io.doubles(errors);
  }
}
