package dev.latido.dsp.ppg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Watches one channel's raw samples for a flat line and for clipping, and bridges short holes. */
final class SensorWatch implements Stateful {
  /** Longer than the still part of diastole, even at 25 bpm on a coarse converter. */
  private static final double FLAT_SECONDS = 2;

  /** Holding a value for this long hides no pulse. */
  private static final double BRIDGE_SECONDS = 0.06;

  /** A real peak or trough turns within this time, unless the converter's steps are coarse. */
  private static final double PLATEAU_SECONDS = 0.08;

  /** A plateau that is reached by this many of the converter's steps at once is a limit. */
  private static final double ABRUPT_STEPS = 4;

  /** Clipping recurs with each pulse, so one plateau marks the channel for this long. */
  private static final double CLIPPED_SECONDS = 2.5;

  private final int flatSamples;
  private final int bridgeSamples;
  private final int plateauSamples;
  private final int clippedSamples;
  private float last = Float.NaN;
  private float lastStep;
  private float stepBefore;
  private float finestStep = Float.POSITIVE_INFINITY;
  private int still;
  private int missing;
  private int clippedFor;

  SensorWatch(double rateHz) {
    flatSamples = (int) (FLAT_SECONDS * rateHz);
    bridgeSamples = (int) (BRIDGE_SECONDS * rateHz);
    plateauSamples = Math.max(2, (int) (PLATEAU_SECONDS * rateHz));
    clippedSamples = (int) (CLIPPED_SECONDS * rateHz);
  }

  /** Returns the sample, or the one before it in a short hole. */
  float next(float sample) {
    if (clippedFor > 0) {
      clippedFor--;
    }
    if (!Float.isFinite(sample)) {
      if (missing++ >= bridgeSamples) {
        missing = bridgeSamples;
        last = Float.NaN;
        still = 0;
      }
      return last;
    }
    missing = 0;
    if (sample == last) {
      still = Math.min(still + 1, flatSamples);
      return sample;
    }
    float step = sample - last;
    if (still >= plateauSamples && !isFlat() && step * lastStep < 0 && cameAbruptly()) {
      clippedFor = clippedSamples;
    }
    if (Math.abs(step) < finestStep) {
      finestStep = Math.abs(step);
    }
    stepBefore = lastStep;
    lastStep = step;
    last = sample;
    still = 0;
    return sample;
  }

  private boolean cameAbruptly() {
    return Math.abs(lastStep + stepBefore) > 2 * ABRUPT_STEPS * finestStep;
  }

  boolean isFlat() {
    return still >= flatSamples;
  }

  /** Whether pulses are cut off, or the signal rests at the full scale of a converter. */
  boolean isClipped() {
    boolean fullScale = last >= 1023 && last == (int) last && Integer.bitCount((int) last + 1) == 1;
    return clippedFor > 0 || (isFlat() && fullScale);
  }

  @Override
  public void transfer(StateIo io) {
    last = io.f32(last);
    lastStep = io.f32(lastStep);
    stepBefore = io.f32(stepBefore);
    finestStep = io.f32(finestStep);
    still = io.i32(still);
    missing = io.i32(missing);
    clippedFor = io.i32(clippedFor);
  }
}
