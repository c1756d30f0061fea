package dev.latido.connectors.recording.clock;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How a file's stamps usually advance.
 *
 * <p>Rows that share a stamp, or nearly, are a burst: a radio packet, or the rows within one tick
 * of a coarse clock. Only the last stamp of a burst tells the time.
 *
 * @param burstSeconds stamps closer than this belong to one burst
 * @param jitterSeconds the usual error in the step from one burst to the next
 * @param slipSeconds a step with a larger error may be a gap
 */
record Cadence(
    double periodSeconds, double burstSeconds, double jitterSeconds, double slipSeconds) {
  /** No device sends its packets further apart, so a longer step is a gap. */
  private static final double LONGEST_PACKET_SECONDS = 2.5;

  /** Long steps that are rarer than this are gaps between steady rows, not the starts of bursts. */
  private static final double RAREST_BURSTS = 1.0 / 200;

  /** Above the half period of rounding, and below the whole period of a lost row. */
  private static final double LEAST_SLIP_PERIODS = 0.6;

  /** Three upper quartiles are 3.5 standard deviations of normal jitter. */
  private static final double SLIP_JITTERS = 3;

  private static final int REFINEMENTS = 3;
  private static final int LEAST_REGULAR_SLIPS = 6;

  static Cadence exact(double periodSeconds) {
    return new Cadence(periodSeconds, periodSeconds / 2, 0, LEAST_SLIP_PERIODS * periodSeconds);
  }

  static Cadence estimate(List<Stamp> stamps) {
    double rough = stamps.size() < 2 ? 0 : roughPeriod(stamps);
    List<Stamp> ends =
        IntStream.range(0, stamps.size() - 1)
            .filter(i -> Math.abs(step(stamps, i)) > rough / 2)
            .mapToObj(stamps::get)
            .toList();
    int steps = ends.size() - 1;
    double period = quantile(steps, i -> step(ends, i) / rows(ends, i), 0.5);
    if (!(rough > 0 && period > 0)) {
      throw new ClockException(
          stamps.isEmpty() ? 1 : stamps.get(0).line(),
          "the time stamps do not advance often enough to give a sampling rate");
    }
    Cadence cadence = new Cadence(period, rough / 2, 0, 0);
    for (int pass = 0; pass < REFINEMENTS; pass++) {
      cadence = cadence.refined(ends);
    }
    return cadence;
  }

  /** Takes the period again from the steps that are not gaps. */
  private Cadence refined(List<Stamp> ends) {
    int steps = ends.size() - 1;
    IntToDoubleFunction error = i -> Math.abs(step(ends, i) - rows(ends, i) * periodSeconds);
    double jitter = quantile(steps, error, 0.75);
    double usual = Math.max(LEAST_SLIP_PERIODS * periodSeconds, SLIP_JITTERS * jitter);
    double oneRow = 1.5 * periodSeconds;
    int[] small =
        IntStream.range(0, steps)
            .filter(i -> error.applyAsDouble(i) > usual && error.applyAsDouble(i) < oneRow)
            .toArray();
    double slip = isRegular(small) ? oneRow : usual;
    int[] steady = IntStream.range(0, steps).filter(i -> error.applyAsDouble(i) <= slip).toArray();
    double mean = meanPeriod(ends, steady);
    return new Cadence(mean > 0 ? mean : periodSeconds, burstSeconds, jitter, slip);
  }

  /**
   * Rounding to a clock almost as slow as the samples slips like lost rows, but at even spacing.
   */
  private static boolean isRegular(int[] slips) {
    if (slips.length < LEAST_REGULAR_SLIPS) {
      return false;
    }
    IntToDoubleFunction spacing = i -> slips[i + 1] - slips[i];
    double usual = quantile(slips.length - 1, spacing, 0.5);
    return quantile(slips.length - 1, i -> Math.abs(spacing.applyAsDouble(i) - usual), 0.8)
        <= 1 + usual / 20;
  }

  private static double roughPeriod(List<Stamp> stamps) {
    int steps = stamps.size() - 1;
    double median = quantile(steps, i -> step(stamps, i) / rows(stamps, i), 0.5);
    long longSteps =
        IntStream.range(0, steps)
            .filter(i -> step(stamps, i) / rows(stamps, i) > 3 * median)
            .count();
    if (median > 0 && longSteps <= 1 + RAREST_BURSTS * steps) {
      return median;
    }
    double mean =
        meanPeriod(
            stamps,
            IntStream.range(0, steps)
                .filter(i -> Math.abs(step(stamps, i)) < LONGEST_PACKET_SECONDS)
                .toArray());
    return mean > 0 ? mean : meanPeriod(stamps, IntStream.range(0, steps).toArray());
  }

  private static double meanPeriod(List<Stamp> stamps, int[] steps) {
    return Arrays.stream(steps).mapToDouble(i -> step(stamps, i)).sum()
        / Arrays.stream(steps).mapToDouble(i -> rows(stamps, i)).sum();
  }

  private static double step(List<Stamp> stamps, int from) {
    return stamps.get(from + 1).seconds() - stamps.get(from).seconds();
  }

  private static double rows(List<Stamp> stamps, int from) {
    return (double) (stamps.get(from + 1).row() - stamps.get(from).row());
  }

  static double quantile(int count, IntToDoubleFunction value, double share) {
    return count < 1
        ? Double.NaN
        : IntStream.range(0, count)
            .mapToDouble(value)
            .sorted()
            .toArray()[(int) (share * (count - 1))];
  }
}
