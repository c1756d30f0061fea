package dev.latido.dsp.ppg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** Watches one channel's raw samples for a flat line and for clipping, and bridges short holes. */
final class SensorCheck implements Stateful {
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

  private static final byte FLAT = 1;
  private static final byte CLIPPED = 2;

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
  private byte shown;

  SensorCheck(double rateHz) {
    flatSamples = (int) (FLAT_SECONDS * rateHz);
    bridgeSamples = (int) (BRIDGE_SECONDS * rateHz);
    plateauSamples = Math.max(2, (int) (PLATEAU_SECONDS * rateHz));
    clippedSamples = (int) (CLIPPED_SECONDS * rateHz);
  }

  /** Passes some inputs into a slice. */
  void watch(float[] input, int from, int to, ResamplerInput slice, int channel) {
    double[] line = slice.line(channel);
    byte[] conditions = slice.conditions(channel);
    int shift = slice.start() - from;
    Arrays.fill(conditions, 0, to - from, (byte) 0);
    int at = from;
    while (at < to) {
      line[at + shift] = next(input[at]);
      conditions[at - from] = condition();
      at++;
      if (still == 0 && missing == 0 && clippedFor == 0) {
        at = passWhileMoving(input, at, to, line, shift);
      }
    }
  }

  /** A sound sensor stays so for as long as its samples change. Returns the first that does not. */
  private int passWhileMoving(float[] input, int from, int to, double[] line, int shift) {
    float newest = last;
    float step = lastStep;
    float before = stepBefore;
    float finest = finestStep;
    int at = from;
    for (; at < to; at++) {
      float size = Math.abs(input[at] - newest);
      // A step finer than any before is rare, and is left to the general case too.
      if (!(size >= finest && size <= Float.MAX_VALUE)) {
        break;
      }
      before = step;
      step = input[at] - newest;
      newest = input[at];
      line[at + shift] = newest;
    }
    last = newest;
    lastStep = step;
    stepBefore = before;
    return at;
  }

  /** Makes {@link #isFlat()} and {@link #isClipped} answer for the moment of a condition. */
  void show(byte condition) {
    shown = condition;
  }

  /** Returns the sample, or the one before it in a short hole. */
  private float next(float sample) {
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
    if (still >= plateauSamples && still < flatSamples && step * lastStep < 0 && cameAbruptly()) {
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

  /** The condition at the latest input. Conditions may be merged by a bitwise or. */
  byte condition() {
    if (still < flatSamples) {
      return clippedFor > 0 ? CLIPPED : 0;
    }
    boolean fullScale = last >= 1023 && last == (int) last && Integer.bitCount((int) last + 1) == 1;
    return clippedFor > 0 || fullScale ? FLAT | CLIPPED : FLAT;
  }

  boolean isFlat() {
    return isFlat(shown);
  }

  static boolean isFlat(int condition) {
    return (condition & FLAT) != 0;
  }

  /** Whether pulses are cut off, or the signal rests at the full scale of a converter. */
  boolean isClipped() {
    return (shown & CLIPPED) != 0;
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
