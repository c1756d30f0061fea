package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Measures acceleration without gravity on the grid, and says whether the patient is moving. */
final class ActivityMeter implements Stateful {
  /** Follows gravity up to 0.5 Hz: slower changes are posture, and lie under any pulse rate. */
  private static final double GRAVITY_STEP = 2 * Math.PI * 0.5 / AccelerationRing.RATE_HZ;

  /** Smooths the power over a quarter of a second, so that one noisy sample is not motion. */
  private static final double POWER_STEP = 1 / (0.25 * AccelerationRing.RATE_HZ);

  /** Motion outlasts the turning point of a slow swing, and the tissue's own settling. */
  private static final int HOLD_POINTS = (int) AccelerationRing.RATE_HZ;

  /** The smoothed power is capped at this many thresholds, so that it falls soon after motion. */
  private static final double MOST_POWER = 16;

  private final double thresholdPower;
  private double gravityX;
  private double gravityY;
  private double gravityZ;
  private double smoothedPower;
  private int holdPoints;
  private double frameEnergy;
  private int framePoints;

  ActivityMeter(double thresholdG) {
    this.thresholdPower = thresholdG * thresholdG;
  }

  void settleAt(double x, double y, double z) {
    gravityX = x;
    gravityY = y;
    gravityZ = z;
    smoothedPower = 0;
    holdPoints = 0;
  }

  /** Takes one point of the grid, and returns whether the patient is moving. */
  boolean next(double x, double y, double z) {
    double swingX = x - gravityX;
    double swingY = y - gravityY;
    double swingZ = z - gravityZ;
    gravityX += GRAVITY_STEP * swingX;
    gravityY += GRAVITY_STEP * swingY;
    gravityZ += GRAVITY_STEP * swingZ;
    double power = swingX * swingX + swingY * swingY + swingZ * swingZ;
    frameEnergy += power;
    framePoints++;
    smoothedPower += POWER_STEP * (power + Float.MIN_NORMAL - smoothedPower);
    if (smoothedPower > MOST_POWER * thresholdPower) {
      smoothedPower = MOST_POWER * thresholdPower;
    }
    holdPoints = smoothedPower > thresholdPower ? HOLD_POINTS : Math.max(0, holdPoints - 1);
    return holdPoints > 0;
  }

  /** Sums up the points since the last frame. */
  MotionFrame closeFrame(double timeSeconds) {
    float activityG = (float) Math.sqrt(frameEnergy / framePoints);
    boolean moving = framePoints > 0 && holdPoints > 0;
    frameEnergy = 0;
    framePoints = 0;
    return new MotionFrame(timeSeconds, activityG, moving);
  }

  @Override
  public void transfer(StateIo io) {
    gravityX = io.f64(gravityX);
    gravityY = io.f64(gravityY);
    gravityZ = io.f64(gravityZ);
    smoothedPower = io.f64(smoothedPower);
    holdPoints = io.i32(holdPoints);
    frameEnergy = io.f64(frameEnergy);
    framePoints = io.i32(framePoints);
  }
}
