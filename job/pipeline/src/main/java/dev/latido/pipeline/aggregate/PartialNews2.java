package dev.latido.pipeline.aggregate;

/**
 * The NEWS2 points for pulse, breathing and SpO2 on scale 1. The score's other four inputs are not
 * known here, so it can only be too low.
 */
record PartialNews2(int points, int inputs, boolean anyAtThree) {
  /** NEWS2's levels of clinical risk. The names are published. */
  enum Band {
    LOW,
    LOW_MEDIUM,
    MEDIUM,
    HIGH
  }

  // Each row is the highest whole value of a range, and its points.
  private static final int[][] PULSE = {{40, 3}, {50, 1}, {90, 0}, {110, 1}, {130, 2}};
  private static final int[][] BREATHING = {{8, 3}, {11, 1}, {20, 0}, {24, 2}};
  private static final int[][] SPO2 = {{91, 3}, {93, 2}, {95, 1}, {Integer.MAX_VALUE, 0}};

  /** Scores the values that are not NaN, each rounded to a whole number. */
  static PartialNews2 of(double pulseBpm, double breathsPerMin, double spo2Percent) {
    return new PartialNews2(0, 0, false)
        .plus(pulseBpm, PULSE)
        .plus(breathsPerMin, BREATHING)
        .plus(spo2Percent, SPO2);
  }

  Band band() {
    if (points >= 5) {
      return points >= 7 ? Band.HIGH : Band.MEDIUM;
    }
    return anyAtThree ? Band.LOW_MEDIUM : Band.LOW;
  }

  private PartialNews2 plus(double value, int[][] ranges) {
    if (Double.isNaN(value)) {
      return this;
    }
    int scored = 3;
    for (int i = ranges.length - 1; i >= 0 && Math.round(value) <= ranges[i][0]; i--) {
      scored = ranges[i][1];
    }
    return new PartialNews2(points + scored, inputs + 1, anyAtThree || scored == 3);
  }
}
