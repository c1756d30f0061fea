package dev.latido.simulator;

/** The chest's movement, which modulates intervals, amplitudes and baselines. */
final class Breathing {
  private final double restingPerMinute;
  private final double startCycles;
  private final Episodes changes;

  Breathing(Scenario scenario) {
    restingPerMinute = scenario.breathsPerMinute;
    startCycles = restingPerMinute == 0 ? 0 : Noise.of(scenario.seed, "breathing").uniform(0);
    changes = new Episodes(scenario, Episode.Kind.BREATHING_CHANGE);
  }

  double perMinute(double seconds) {
    return changes.blend(restingPerMinute, seconds);
  }

  /** From -1, breathed out, to 1, breathed in. */
  double depth(double seconds) {
    double breaths = restingPerMinute * seconds;
    for (Episode change : changes.all()) {
      breaths += (change.value() - restingPerMinute) * change.secondsSpent(seconds);
    }
    return Curves.sine(startCycles + breaths * (1.0 / 60));
  }
}
