package dev.latido.dsp.latepotential;

import dev.latido.dsp.signal.Series;

/**
 * The QRS in a filtered vector magnitude, one sample a millisecond. Each end is the middle of the
 * outermost 5 ms whose mean exceeds the noise's mean by three deviations.
 *
 * @param onset the first sample of the QRS
 * @param offset the first sample after it
 * @param noiseFrom the start of the quietest 100 ms after the QRS
 */
record FilteredQrs(double[] magnitude, int onset, int offset, int noiseFrom) {
  static final int NOISE_MS = 100;

  private static final int NOISE_EARLIEST_MS = 60;
  private static final int HALF_MEAN_MS = 2;
  private static final double DEVIATIONS = 3;
  private static final double LOW_MICROVOLTS = 40;

  /** Fractionated activity has gaps. Only a silence this long ends it. */
  private static final int TAIL_GAP_MS = 20;

  /** Before the QRS, a short silence must do: the P wave is near. */
  private static final int ONSET_GAP_MS = 3;

  /** The onset is sought back from the first sample this high, as a smooth QRS can dip to zero. */
  private static final double SURELY_QRS_MICROVOLTS = 20;

  /** The PR segment is sought here, before the centre of the QRS. */
  private static final int PR_EARLIEST_MS = 140;

  private static final int PR_LATEST_MS = 30;
  private static final int PR_MS = 20;

  static FilteredQrs find(double[] magnitude, int centre, double leastThreshold) {
    int noiseFrom =
        Series.quietest(magnitude, centre + NOISE_EARLIEST_MS, magnitude.length, NOISE_MS);
    double threshold = Math.max(leastThreshold, threshold(magnitude, noiseFrom, NOISE_MS));
    // The atria are often not silent before the QRS, so its onset must stand out from them too.
    int pr = Series.quietest(magnitude, centre - PR_EARLIEST_MS, centre - PR_LATEST_MS, PR_MS);
    double onsetThreshold = Math.max(threshold, threshold(magnitude, pr, PR_MS));
    int inside = pr;
    while (inside < centre && magnitude[inside] < SURELY_QRS_MICROVOLTS) {
      inside++;
    }
    return new FilteredQrs(
        magnitude,
        outermost(magnitude, inside, -1, onsetThreshold, ONSET_GAP_MS),
        outermost(magnitude, centre, 1, threshold, TAIL_GAP_MS) + 1,
        noiseFrom);
  }

  /** Walks away from a sample, and returns the last sample over the threshold before a gap. */
  static int outermost(double[] values, int start, int direction, double threshold, int gap) {
    int last = start;
    for (int i = start;
        Math.abs(i - last) <= gap && i >= HALF_MEAN_MS && i < values.length - HALF_MEAN_MS;
        i += direction) {
      if (Series.mean(values, i - HALF_MEAN_MS, i + HALF_MEAN_MS + 1) > threshold) {
        last = i;
      }
    }
    return last;
  }

  double noiseMicrovolts() {
    return Series.rms(magnitude, noiseFrom, noiseFrom + NOISE_MS);
  }

  int durationMs() {
    return offset - onset;
  }

  /** The first sample of the final stretch under 40 µV. */
  int lowFrom() {
    int from = offset;
    while (from > onset && magnitude[from - 1] < LOW_MICROVOLTS) {
      from--;
    }
    return from;
  }

  double finalRmsMicrovolts(int milliseconds) {
    return Series.rms(magnitude, offset - milliseconds, offset);
  }

  private static double threshold(double[] magnitude, int from, int length) {
    double mean = Series.mean(magnitude, from, from + length);
    double rms = Series.rms(magnitude, from, from + length);
    return mean + DEVIATIONS * Math.sqrt(Math.max(0, rms * rms - mean * mean));
  }
}
