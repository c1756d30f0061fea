package dev.latido.dsp.adaptive;

import dev.latido.dsp.state.Stateful;

/**
 * A transversal filter that learns to predict a desired signal {@code d} from a reference {@code
 * x}. Its weights {@code w} start at zero, and adapt once the taps are full.
 */
public interface AdaptiveFilter extends Stateful {
  /** Returns the error {@code d - wᵀx}, and then adapts if asked to. */
  double next(double reference, double desired, boolean adapt);
}
