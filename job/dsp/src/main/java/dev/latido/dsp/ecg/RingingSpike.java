package dev.latido.dsp.ecg;

/**
 * A pacing spike as a bedside monitor's export has it: sampled at 125 Hz and then interpolated, so
 * that it is a sinc. It rings at 62.5 Hz before its tip, which no wave of the heart does.
 */
final class RingingSpike {
  /** A lower rate cannot show the ringing. */
  private static final double LEAST_RATE_HZ = 240;

  /**
   * Half a period of the ringing. Its troughs and crests are 1.5, 2.5, ... of these from the tip.
   */
  private static final double LOBE_SECONDS = 0.008;

  private static final float LEAST_MILLIVOLTS = 0.25f;

  private RingingSpike() {}

  /** How far before the tip it looks. After the tip it looks 12 ms far. */
  static int samplesBefore(double rateHz) {
    return turn(5, rateHz);
  }

  /** Whether such a spike has its tip at an index. */
  static boolean isAt(float[] line, int tip, double rateHz) {
    if (rateHz < LEAST_RATE_HZ || (line[tip] - line[tip - 1]) * (line[tip] - line[tip + 1]) < 0) {
      return false;
    }
    float trough = line[tip - turn(1, rateHz)];
    float crest = line[tip - turn(2, rateHz)];
    float earlierTrough = line[tip - turn(3, rateHz)];
    float height = line[tip] - trough;
    // As shares of that height, a sinc has 1, 0.28, 0.18 and 0.03.
    return Math.abs(height) > LEAST_MILLIVOLTS
        && isBetween((line[tip] - line[tip + turn(1, rateHz)]) / height, 0.6, 5)
        && isBetween((crest - trough) / height, 0.15, 0.45)
        && isBetween((crest - earlierTrough) / height, 0.08, 0.35)
        && isBetween((line[tip - turn(5, rateHz)] - earlierTrough) / height, -0.12, 0.12);
  }

  private static int turn(int number, double rateHz) {
    return (int) Math.round((number + 0.5) * LOBE_SECONDS * rateHz);
  }

  private static boolean isBetween(double share, double least, double most) {
    return share > least && share < most;
  }
}
