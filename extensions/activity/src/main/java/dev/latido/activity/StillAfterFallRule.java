package dev.latido.activity;

import dev.latido.dsp.alarm.AlertSpec;
import dev.latido.dsp.alarm.Finding;
import dev.latido.dsp.alarm.Rule;
import dev.latido.dsp.alarm.RuleContext;
import dev.latido.dsp.history.MotionFrames;
import dev.latido.dsp.state.StateIo;

/** Holds once somebody who fell has lain still for a minute in all, and until they are up. */
final class StillAfterFallRule implements Rule {
  static final AlertSpec ALERT = FallRule.ALERT.sequel("STILL");

  private static final double STILL_SECONDS = 60;
  private static final double FRAME_SECONDS = 0.5;

  /** Breathing, trembling and a noisy sensor stay under this. */
  private static final double STILL_G = 0.06;

  private int stillFrames;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (!context.isOpen(FallRule.ALERT.name())) {
      stillFrames = 0;
      return Finding.ABSENT;
    }
    MotionFrames frames = context.history().motion();
    for (int frame = frames.firstNew(); frame < frames.size(); frame++) {
      stillFrames += frames.activityG(frame) < STILL_G ? 1 : 0;
    }
    double seconds = stillFrames * FRAME_SECONDS;
    return open || seconds >= STILL_SECONDS
        ? Finding.present(context.now() - seconds, seconds, STILL_SECONDS, "s", Double.NaN)
        : Finding.ABSENT;
  }

  @Override
  public void transfer(StateIo io) {
    stillFrames = io.i32(stillFrames);
  }
}
