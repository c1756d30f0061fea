package dev.latido.simulator;

import java.util.Arrays;

/** A sine and a bell from tables: quick, and the same on every platform. */
final class Curves {
  /** The bell is zero beyond this many standard deviations. */
  static final double BELL_REACH = 4.5;

  private static final int STEPS = 2048;
  private static final double[] SINE = new double[STEPS + 2];
  private static final double[] BELL = new double[STEPS + 2];

  static {
    Arrays.setAll(SINE, i -> StrictMath.sin(2 * Math.PI * i / STEPS));
    double edge = gauss(BELL_REACH);
    Arrays.setAll(BELL, i -> Math.max(0, gauss(BELL_REACH * i / STEPS) - edge));
  }

  private Curves() {}

  static double sine(double cycles) {
    return lookUp(SINE, (cycles - Math.floor(cycles)) * STEPS);
  }

  static double bell(double deviations) {
    return lookUp(BELL, Math.min(STEPS, Math.abs(deviations) * (STEPS / BELL_REACH)));
  }

  /** One inside a span of {@code length}, with a raised cosine of {@code edge} at each end. */
  static double plateau(double position, double length, double edge) {
    double inside = Math.max(0, Math.min(position, length - position));
    return inside >= edge ? 1 : 0.5 - 0.5 * sine(0.25 + inside / edge / 2);
  }

  private static double gauss(double x) {
    return StrictMath.exp(-x * x / 2);
  }

  private static double lookUp(double[] table, double position) {
    int i = (int) position;
    return table[i] + (position - i) * (table[i + 1] - table[i]);
  }
}
