package dev.latido.simulator;

import dev.latido.simulator.Episode.Kind;

/** The wrist's acceleration without gravity, in g. */
final class Movement {
  /** By axis: the arm swings once in two steps, and each step jolts it. */
  private static final double[] SWING_G = {0.7, 0.3, 0.15};

  private static final double[] STEP_G = {0.3, 0.8, 0.35};
  private static final double JOLT_SHARE = 0.25;
  private static final double WALKING_BOUNCE_G = 0.2;
  private static final double WALKING_SWING_G = 0.15;
  private static final double CYCLING_SHARE = 0.06;
  private static final double ARM_KNOTS_PER_SECOND = 7;

  private final Episodes episodes;
  private final Falls falls;
  private final Noise[] axes = new Noise[3];
  private final Noise cadence;

  Movement(Scenario scenario) {
    episodes = new Episodes(scenario, Kind.RUNNING, Kind.CYCLING, Kind.ARM_MOTION, Kind.WALKING);
    falls = new Falls(scenario);
    cadence = Noise.of(scenario.seed, "cadence");
    for (int axis = 0; axis < axes.length; axis++) {
      axes[axis] = Noise.of(scenario.seed, "arm " + axis);
    }
  }

  /** Writes the three axes into {@code g}. */
  void at(double seconds, double[] g) {
    g[0] = 0;
    g[1] = 0;
    g[2] = 0;
    falls.addJolts(seconds, g);
    for (Episode episode : episodes.all()) {
      double strength = episode.strength(seconds);
      if (strength > 0 && episode.kind() == Kind.WALKING) {
        addWalking(steps(episode, seconds), strength, g);
      } else if (strength > 0 && episode.kind() != Kind.ARM_MOTION) {
        strength *= episode.kind() == Kind.CYCLING ? CYCLING_SHARE : 1;
        addRunning(steps(episode, seconds), strength, g);
      } else if (strength > 0) {
        for (int axis = 0; axis < axes.length; axis++) {
          g[axis] += strength * episode.value() * axes[axis].smooth(ARM_KNOTS_PER_SECOND * seconds);
        }
      }
    }
  }

  private double steps(Episode episode, double seconds) {
    return episode.value() / 60 * seconds + 0.2 * cadence.smooth(seconds / 4);
  }

  private static void addWalking(double steps, double strength, double[] g) {
    double bounce = WALKING_BOUNCE_G * (Curves.sine(steps) + JOLT_SHARE * Curves.sine(2 * steps));
    double swing = WALKING_SWING_G * Curves.sine(steps / 2);
    for (int axis = 0; axis < g.length; axis++) {
      g[axis] += strength * (bounce * Falls.UP[axis] + swing * Falls.FORWARD[axis]);
    }
  }

  private static void addRunning(double steps, double strength, double[] g) {
    for (int axis = 0; axis < g.length; axis++) {
      double phase = steps + 0.2 * axis;
      double step = Curves.sine(phase) + JOLT_SHARE * Curves.sine(2 * phase);
      g[axis] += strength * (SWING_G[axis] * Curves.sine(phase / 2) + STEP_G[axis] * step);
    }
  }
}
