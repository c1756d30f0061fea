package dev.latido.simulator;

/**
 * The six groups on which late-potential methods are compared: clean or noisy, each with no late
 * potential, a fixed one or a jittered one. The same simulated people make up every group.
 */
public enum LatePotentialGroup {
  CLEAN("c", false, Double.NaN),
  CLEAN_FIXED("cVLP", false, 0),
  CLEAN_JITTERED("cVLPj", false, 0.003),
  NOISY("n", true, Double.NaN),
  NOISY_FIXED("nVLP", true, 0),
  NOISY_JITTERED("nVLPj", true, 0.003);

  public static final int SIZE = 34;

  /** The length of each recording. */
  public static final double SECONDS = 120;

  private static final double CLEAN_MILLIVOLTS = 0.002;
  private static final double NOISY_MILLIVOLTS = 0.012;
  private static final double HUM_MILLIVOLTS = 0.05;

  private final String label;
  private final boolean noisy;
  private final double jitterSeconds;

  LatePotentialGroup(String label, boolean noisy, double jitterSeconds) {
    this.label = label;
    this.noisy = noisy;
    this.jitterSeconds = jitterSeconds;
  }

  /** The group's name in the thesis. */
  public String label() {
    return label;
  }

  public boolean hasLatePotential() {
    return !Double.isNaN(jitterSeconds);
  }

  /** Member {@code index}, from 0: X, Y and Z at 1 kHz. The noisy groups also have mains hum. */
  public Scenario member(long seed, int index) {
    return withoutNoise(seed, index)
        .ecgNoise(noisy ? NOISY_MILLIVOLTS : CLEAN_MILLIVOLTS)
        .mains(index % 2 == 0 ? 50 : 60, noisy ? HUM_MILLIVOLTS : 0);
  }

  /** The same member without noise or hum, against which the remaining noise is measured. */
  public Scenario withoutNoise(long seed, int index) {
    Noise traits = Noise.of(seed, "member " + index);
    Scenario person =
        Scenario.seeded(traits.seed())
            .ecg(1000, "X", "Y", "Z")
            .ecgNoise(0)
            .heartRate(traits.between(0, 58, 88))
            .breathing(traits.between(1, 12, 18))
            .qrsWidth(traits.between(2, 0.85, 1.15));
    return hasLatePotential()
        ? person.with(Episode.latePotentials(0, Episode.FOREVER, jitterSeconds))
        : person;
  }
}
