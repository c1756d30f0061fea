package dev.latido.dsp.motion;

import dev.latido.dsp.signal.Frame;

/**
 * Half a second of acceleration.
 *
 * @param activityG the RMS acceleration without gravity; NaN when the samples are missing
 * @param moving whether that is enough to disturb a PPG
 */
public record MotionFrame(double timeSeconds, float activityG, boolean moving) implements Frame {}
