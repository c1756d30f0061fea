package dev.latido.dsp.motion;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.state.StateIo;

/**
 * Half a second of acceleration.
 *
 * @param activityG the RMS acceleration without gravity; NaN when the samples are missing
 * @param moving whether that is enough to disturb a PPG
 */
public record MotionFrame(double timeSeconds, float activityG, boolean moving) implements Frame {
  public static final MotionFrame BLANK = new MotionFrame(0, 0, false);

  public MotionFrame transfer(StateIo io) {
    return new MotionFrame(io.f64(timeSeconds), io.f32(activityG), io.bool(moving));
  }
}
