package dev.latido.cli.detectors;

/** Detected events against reference ones, matched one to one. Shares are in percent. */
record DetectionScore(int matched, int extra, int missed) {
  static final DetectionScore NONE = new DetectionScore(0, 0, 0);

  /** The window of ANSI/AAMI EC57. */
  static final int TOLERANCE_MS = 150;

  /** Both are in seconds, and ascending. */
  static DetectionScore of(double[] reference, double[] found, double toleranceSeconds) {
    int matched = 0;
    int i = 0;
    int j = 0;
    while (i < reference.length && j < found.length) {
      if (Math.abs(reference[i] - found[j]) <= toleranceSeconds + 1e-9) {
        matched++;
        i++;
        j++;
      } else if (reference[i] < found[j]) {
        i++;
      } else {
        j++;
      }
    }
    return new DetectionScore(matched, found.length - matched, reference.length - matched);
  }

  DetectionScore plus(DetectionScore other) {
    return new DetectionScore(matched + other.matched, extra + other.extra, missed + other.missed);
  }

  double sensitivity() {
    return 100.0 * matched / (matched + missed);
  }

  double predictivity() {
    return 100.0 * matched / (matched + extra);
  }

  double f1() {
    return 200.0 * matched / (2 * matched + extra + missed);
  }
}
