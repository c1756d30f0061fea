package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.apiguardian.api.API;

/**
 * Tells whether one condition holds for one patient. Delays, muting and the alerts themselves are
 * not its concern. One with fields that change saves them in {@link #transfer}.
 */
@API(status = API.Status.STABLE)
public interface Rule extends Stateful {
  /**
   * Called every half second of signal.
   *
   * @param open whether its alert is raised, so that it can ask for a margin before it lets go
   */
  Finding judge(RuleContext context, boolean open);

  @Override
  default void transfer(StateIo io) {}
}
