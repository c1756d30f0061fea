package dev.latido.activity;

import java.util.Arrays;

/**
 * Judges one second by the spectrum of the four around it. Each step lifts and drops the whole
 * body, so it shows along gravity wherever the sensor is. Waving and clapping mostly run across
 * gravity, and brushing teeth is too quick for its size.
 */
final class Gait {
  /** So many points have come since the end of the second that is judged. */
  static final int LAG_POINTS = 30;

  private static final int WINDOW = 2 * LAG_POINTS + PointRing.RATE_HZ;
  private static final int FIRST = PointRing.POINTS - WINDOW;
  private static final int SECOND_START = FIRST + LAG_POINTS;
  private static final int SECOND_END = SECOND_START + PointRing.RATE_HZ;

  private static final double BIN_HZ = 0.125;

  /** From 52 to 217 steps a minute. */
  private static final int LOWEST_BIN = 7;

  private static final int HIGHEST_BIN = 29;

  /** The spread of a second at rest. */
  private static final double REST_G = 0.03;

  /** A running wrist's mean reaches 2 g. */
  private static final double LEAST_GRAVITY_G = 0.5;

  private static final double MOST_GRAVITY_G = 3;

  /** The bounce of the gentlest walk. Above an easy pace a step needs steeply more. */
  private static final double LEAST_BOUNCE_G = 0.04;

  private static final double EASY_HZ = 1.75;
  private static final double STEEPNESS = 4.2;

  /** The bounce's least share of all the motion, and of the motion at its own frequency. */
  private static final double LEAST_SHARE = 0.2;

  private static final double LEAST_VERTICAL_SHARE = 0.42;

  /**
   * An arm swings once in two steps. A peak is that swing if the one at twice its frequency has
   * this share of its height, and there is next to no slower sway.
   */
  private static final double STEP_TO_SWING = 0.6;

  private static final double SWAY_TO_STEP = 0.3;

  private static final double RUNNING_HZ = 2.2;
  private static final double RUNNING_G = 0.4;

  /** A Hann window that adds up to one. */
  private static final double[] TAPER = new double[WINDOW];

  /** By bin, over the window's first half: a cosine about its middle is even, and a sine odd. */
  private static final double[][] COSINES = new double[HIGHEST_BIN + 2][WINDOW / 2];

  private static final double[][] SINES = new double[HIGHEST_BIN + 2][WINDOW / 2];
  private static final double[] LEAST_G = new double[HIGHEST_BIN + 1];

  static {
    Arrays.setAll(TAPER, i -> (1 - StrictMath.cos(2 * Math.PI * (i + 0.5) / WINDOW)) / WINDOW);
    for (int bin = 0; bin < COSINES.length; bin++) {
      double step = 2 * Math.PI * bin * BIN_HZ / PointRing.RATE_HZ;
      Arrays.setAll(
          COSINES[bin], i -> 2 * TAPER[i] * StrictMath.cos(step * (i + 0.5 - WINDOW / 2.0)));
      Arrays.setAll(
          SINES[bin], i -> 2 * TAPER[i] * StrictMath.sin(step * (i + 0.5 - WINDOW / 2.0)));
    }
    Arrays.setAll(
        LEAST_G,
        bin -> LEAST_BOUNCE_G * Math.max(1, StrictMath.pow(bin * BIN_HZ / EASY_HZ, STEEPNESS)));
  }

  /** Each axis without gravity. */
  private final double[][] axes = new double[3][WINDOW];

  /** By bin, the amplitude along gravity. */
  private final double[] bounceG = new double[HIGHEST_BIN + 2];

  /** The amplitude of a sine with the power of all the motion. */
  private final double motionG;

  private Gait(PointRing ring, Acceleration gravity) {
    double[] vertical = new double[WINDOW];
    double scale = 1 / gravity.length();
    double power = 0;
    for (int i = 0; i < WINDOW; i++) {
      Acceleration point = ring.at(FIRST + i);
      Acceleration motion =
          new Acceleration(
              point.x() - gravity.x(), point.y() - gravity.y(), point.z() - gravity.z());
      axes[0][i] = motion.x();
      axes[1][i] = motion.y();
      axes[2][i] = motion.z();
      vertical[i] = scale * motion.dot(gravity);
      power += TAPER[i] * motion.dot(motion);
    }
    motionG = Math.sqrt(2 * power);
    for (int bin = LOWEST_BIN - 1; bin < bounceG.length; bin++) {
      bounceG[bin] = Math.sqrt(power(vertical, bin));
    }
  }

  /** Judges the second that ended {@link #LAG_POINTS} ago. */
  static Second judge(PointRing ring) {
    int points = ring.present(SECOND_START, SECOND_END);
    Acceleration gravity = ring.isAsleep() ? ring.at(0) : ring.mean(FIRST, PointRing.POINTS);
    if (gravity.length() < LEAST_GRAVITY_G || gravity.length() > MOST_GRAVITY_G) {
      return Second.stepless(Second.Level.NO_GRAVITY, points);
    }
    if (ring.isAsleep() || ring.spreadG(SECOND_START, SECOND_END) < REST_G) {
      return Second.stepless(Second.Level.REST, points);
    }
    return new Gait(ring, gravity).second(points);
  }

  private Second second(int points) {
    int bin = highestStep(LOWEST_BIN, HIGHEST_BIN, LEAST_SHARE * motionG);
    if (bin < 0) {
      return Second.stepless(Second.Level.LIGHT, points);
    }
    int twice = highestStep(2 * bin - 1, 2 * bin + 1, STEP_TO_SWING * bounceG[bin]);
    if (twice > 0
        && Math.max(allAxesG(bin / 2), allAxesG((bin + 1) / 2)) < SWAY_TO_STEP * allAxesG(bin)) {
      bin = twice;
    }
    double below = bounceG[bin - 1];
    double above = bounceG[bin + 1];
    double cadenceHz = BIN_HZ * (bin + 0.5 * (below - above) / (below - 2 * bounceG[bin] + above));
    boolean running = cadenceHz >= RUNNING_HZ && bounceG[bin] >= RUNNING_G;
    return new Second(
        running ? Second.Level.RUNNING : Second.Level.WALKING,
        points,
        (float) cadenceHz,
        (float) (bounceG[bin] / motionG));
  }

  /** The highest peak over {@code leastG} that steps could have made, or -1. */
  private int highestStep(int firstBin, int lastBin, double leastG) {
    int best = -1;
    for (int bin = firstBin; bin <= Math.min(lastBin, HIGHEST_BIN); bin++) {
      double height = bounceG[bin];
      if (height > (best < 0 ? leastG : bounceG[best])
          && height > LEAST_G[bin]
          && height > bounceG[bin - 1]
          && height >= bounceG[bin + 1]
          && height > LEAST_VERTICAL_SHARE * allAxesG(bin)) {
        best = bin;
      }
    }
    return best;
  }

  private double allAxesG(int bin) {
    return Math.sqrt(power(axes[0], bin) + power(axes[1], bin) + power(axes[2], bin));
  }

  private static double power(double[] wave, int bin) {
    double[] cosines = COSINES[bin];
    double[] sines = SINES[bin];
    double even = 0;
    double odd = 0;
    for (int i = 0; i < WINDOW / 2; i++) {
      even += cosines[i] * (wave[i] + wave[WINDOW - 1 - i]);
      odd += sines[i] * (wave[i] - wave[WINDOW - 1 - i]);
    }
    return even * even + odd * odd;
  }
}
