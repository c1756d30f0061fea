package dev.latido.dsp.motion;

/** Limits how fast a value changes. */
final class SlewLimiter {
  private SlewLimiter() {}

  /** Returns the target, or a value that is {@code most} nearer to it. */
  static double towards(double value, double target, double most) {
    return Math.abs(target - value) <= most ? target : value + Math.copySign(most, target - value);
  }
}
