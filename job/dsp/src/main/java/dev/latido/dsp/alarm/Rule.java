package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Tells whether one condition holds. Delays, muting and the alerts themselves are {@link
 * AlertLifeCycle}'s.
 */
interface Rule extends Stateful {
  /**
   * Called once a tick.
   *
   * @param open whether its alert is raised, so that it can ask for a margin before it lets go
   */
  Finding judge(RuleContext context, boolean open);

  @Override
  default void transfer(StateIo io) {}
}
