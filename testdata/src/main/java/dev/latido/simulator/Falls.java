package dev.latido.simulator;

/** Which way is up for the sensor, and what a fall adds along that direction. */
final class Falls {
  /** From the loss of balance to the blow. */
  static final double DESCENT_SECONDS = 0.7;

  static final double RISING_SECONDS = 3;

  /** Three unit vectors at right angles, in the sensor's axes. */
  static final double[] UP = {0.36, 0.48, 0.8};

  static final double[] FORWARD = {0.8, -0.6, 0};
  static final double[] SIDEWAYS = {0.48, 0.64, -0.6};

  private static final double LOST_WEIGHT_G = 0.65;
  private static final double BLOW_DEVIATION_SECONDS = 0.04;
  private static final double REBOUND_HZ = 4;
  private static final double REBOUND_SECONDS = 0.22;
  private static final double REBOUND_SHARE = 0.3;

  private final Episodes episodes;

  Falls(Scenario scenario) {
    episodes = new Episodes(scenario, Episode.Kind.FALL);
  }

  /** Adds gravity, which turns by a right angle in a fall and back as the patient gets up. */
  void addGravity(double seconds, double[] g) {
    double down = 0;
    for (Episode fall : episodes.all()) {
      if (seconds >= fall.startSeconds()) {
        double since = fall.sinceStart(seconds);
        double toppled = Math.min(1, since / DESCENT_SECONDS);
        double risen = Math.max(0, since - fall.durationSeconds()) / RISING_SECONDS;
        down = Math.max(down, toppled * toppled * (1 - risen));
      }
    }
    for (int axis = 0; axis < g.length; axis++) {
      g[axis] += down == 0 ? UP[axis] : upAt(down, axis);
    }
  }

  /** Adds the loss of weight, the blow and the rebound. */
  void addJolts(double seconds, double[] g) {
    Episode fall = episodes.activeAt(seconds);
    if (fall == null) {
      return;
    }
    double toppled = Math.min(1, fall.sinceStart(seconds) / DESCENT_SECONDS);
    double landed = fall.sinceStart(seconds) - DESCENT_SECONDS;
    double blow = (fall.value() - 1) * Curves.bell(landed / BLOW_DEVIATION_SECONDS);
    double lost = LOST_WEIGHT_G * Curves.sine(toppled * toppled / 2);
    double fading =
        landed < 0 ? 0 : REBOUND_SHARE * (fall.value() - 1) * Curves.bell(landed / REBOUND_SECONDS);
    double rebound = fading * Curves.sine(REBOUND_HZ * landed);
    for (int axis = 0; axis < g.length; axis++) {
      g[axis] += (blow - lost) * upAt(toppled * toppled, axis) + rebound * SIDEWAYS[axis];
    }
  }

  /** {@code down} goes from 0, upright, to 1. */
  private static double upAt(double down, int axis) {
    return Curves.sine(0.25 + down / 4) * UP[axis] + Curves.sine(down / 4) * FORWARD[axis];
  }
}
