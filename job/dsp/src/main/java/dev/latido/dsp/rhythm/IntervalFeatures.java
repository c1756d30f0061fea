package dev.latido.dsp.rhythm;

import dev.latido.dsp.model.FeatureRow;
import java.util.Arrays;

/** What the intervals of a window say of its rhythm, be they from beats or from pulses. */
final class IntervalFeatures {
  /** Two intervals are alike within this share of the median. */
  private static final double ALIKE = 0.04;

  private IntervalFeatures() {}

  /**
   * Each array has the seconds before every beat, or NaN.
   *
   * @param sure without the intervals beside a doubtful beat
   * @param plain without those beside an odd beat too
   */
  static void describe(
      double[] all, double[] sure, double[] plain, double seconds, FeatureRow row) {
    Distribution every = new Distribution(all);
    Distribution trusted = new Distribution(sure);
    double median = trusted.count() > 2 ? trusted.median() : every.median();
    row.add("window", seconds);
    row.add("covered_share", every.sum() / seconds);
    row.add("sure_share", trusted.sum() / seconds);
    row.addRatio("median", median, 0.8);
    row.add("over_100_a_minute", ramp(60 / median, 92, 108));
    row.add("under_50_a_minute", ramp(60 / median, 56, 46));
    row.addRatio("shortest_tenth", trusted.quantile(0.1), 0.8);
    row.addRatio("longest_tenth", trusted.quantile(0.9), 0.8);
    Distribution stretches =
        Distribution.of(
            Math.max(0, sure.length - 4),
            i -> (sure[i] + sure[i + 1] + sure[i + 2] + sure[i + 3] + sure[i + 4]) / 5);
    row.add("fastest_stretch", ramp(60 / stretches.lowest(0), 90, 115));
    row.add("slowest_stretch", ramp(60 / stretches.highest(0), 58, 42));
    row.addRatio("shortest", trusted.lowest(0), median);
    row.addRatio("longest", trusted.highest(0), median);
    row.addRatio("longest_of_all", every.highest(0), median);
    row.addRoot("quartile_range", (trusted.quantile(0.75) - trusted.quantile(0.25)) / median);
    row.addRatio("mean_to_median", trusted.mean(), median);
    describeSteps(all, sure, row);
    describeOrder(sure, median, row);
    row.addRoot("plain_step", sizes(steps(plain, 1)).median());
    row.addRoot("plain_novelty", novelty(plain).mean());
  }

  private static void describeSteps(double[] all, double[] sure, FeatureRow row) {
    double[] steps = steps(sure, 1);
    Distribution signed = new Distribution(steps);
    Distribution size = sizes(steps);
    row.addRoot("step_lower_quartile", size.quantile(0.25));
    row.addRoot("step_median", size.median());
    row.addRoot("step_upper_quartile", size.quantile(0.75));
    row.addRoot("step_mean", size.mean());
    row.addRoot("step_mean_of_all", sizes(steps(all, 1)).mean());
    row.add("steps_over_4_percent", size.shareOver(0.02));
    row.addRoot("steps_over_20_percent", size.shareOver(0.1));
    row.addRoot("greatest_shortening", signed.lowest(0));
    row.addRoot("second_shortening", signed.lowest(1));
    row.addRoot("greatest_lengthening", signed.highest(0));
    row.addRatio("greatest_step_to_median", size.highest(0), 6 * size.median() + 0.01);
    row.addRoot("step_over_two", sizes(steps(sure, 2)).median());
    row.addRoot("step_over_three", sizes(steps(sure, 3)).median());
    // An early beat shortens one interval and lengthens the next; breathing does neither so fast.
    Distribution dips = Distribution.of(steps.length - 1, i -> Math.min(-steps[i], steps[i + 1]));
    row.addRoot("deepest_dip", dips.highest(0));
    row.addRoot("second_dip", dips.highest(1));
    row.addRatio("deepest_dip_to_step", Math.max(0, dips.highest(0)), 3 * size.median() + 0.01);
    Distribution turns = Distribution.of(steps.length - 1, i -> steps[i] * steps[i + 1]);
    row.add(
        "step_correlation",
        turns.mean() / (Distribution.of(steps.length, i -> steps[i] * steps[i]).mean() + 1e-6));
  }

  /** In fibrillation no interval foretells the next. */
  private static void describeOrder(double[] sure, double median, FeatureRow row) {
    Distribution novelty = novelty(sure);
    row.addRoot("novelty_lower_quartile", novelty.quantile(0.25));
    row.addRoot("novelty_median", novelty.median());
    row.addRoot("novelty_mean", novelty.mean());
    int commonest = 0;
    int known = 0;
    for (double interval : sure) {
      int near = 0;
      for (double other : sure) {
        near += Math.abs(other - interval) < ALIKE / 2 * interval ? 1 : 0;
      }
      commonest = Math.max(commonest, near);
      known += interval > 0 ? 1 : 0;
    }
    row.addRoot("commonest_share", commonest / (double) known);
    int pairs = 0;
    int alike = 0;
    int followedAlike = 0;
    for (int i = 1; i < sure.length; i++) {
      for (int j = 1; j < i && !Double.isNaN(sure[i] + sure[i - 1]); j++) {
        pairs += Double.isNaN(sure[j] + sure[j - 1]) ? 0 : 1;
        if (Math.abs(sure[i - 1] - sure[j - 1]) < ALIKE * median && !Double.isNaN(sure[j])) {
          alike++;
          followedAlike += Math.abs(sure[i] - sure[j]) < ALIKE * median ? 1 : 0;
        }
      }
    }
    row.addRoot("alike_share", alike / (double) pairs);
    row.addRoot("alike_twice_share", followedAlike / (double) pairs);
    row.add("foretold_share", (followedAlike + 0.3) / (alike + 1));
  }

  /** For each interval, its difference from the one {@code back} before, over their sum. */
  static double[] steps(double[] intervals, int back) {
    return Distribution.values(
        Math.max(1, intervals.length - back),
        i ->
            i + back < intervals.length
                ? (intervals[i + back] - intervals[i]) / (intervals[i + back] + intervals[i])
                : Double.NaN);
  }

  private static Distribution sizes(double[] steps) {
    return Distribution.of(steps.length, i -> Math.abs(steps[i]));
  }

  /** How far each interval is from the nearest of the three before it, up to a tenth. */
  static Distribution novelty(double[] intervals) {
    double[] known = Arrays.stream(intervals).filter(seconds -> seconds > 0).toArray();
    return Distribution.of(
        Math.max(0, known.length - 3),
        i -> {
          double nearest = 0.1;
          for (int earlier = i; earlier < i + 3; earlier++) {
            nearest = Math.min(nearest, Math.abs(known[earlier] / known[i + 3] - 1));
          }
          return nearest;
        });
  }

  private static double ramp(double value, double zeroAt, double oneAt) {
    return Math.max(0, Math.min(1, (value - zeroAt) / (oneAt - zeroAt)));
  }
}
