package dev.latido.dsp.adaptive;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Chooses which sum of its tap vectors an {@link AffineProjection} adds to its weights. */
interface ProjectionStep extends Stateful {
  /** Fills {@code c} and {@code XᵀX c}, and returns the multiple of {@code X c} to add. */
  double choose(double[] errors, double[] c, double[] gramTimesC);

  /** Follows the tap matrix after it has taken a sample. */
  default void advance() {}

  @Override
  default void transfer(StateIo io) {}
}
