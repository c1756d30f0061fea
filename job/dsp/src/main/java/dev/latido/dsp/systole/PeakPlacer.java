package dev.latido.dsp.systole;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Times a systolic peak. The top of a pulse is blunt, so noise and baseline move it, while the
 * upstroke is sharp. The peak is therefore placed at the centre of the upstroke plus a running mean
 * of the time from there to the top. Intervals themselves are never smoothed.
 */
final class PeakPlacer implements Stateful {
  /** The upstroke is the stretch that is steeper than this share of its steepest slope. */
  private static final double UPSTROKE_SHARE = 0.3;

  private static final int LONGEST_HALF_RISE = samples(0.3);

  /** A mean over about three pulses; anything from 0.3 to 0.5 does as well. */
  private static final double GAIN = 0.35;

  /** A top that strays further from its usual place is another wave's, or noise. */
  private static final double MOST_SURPRISE = samples(0.04);

  private double usualRise = Double.NaN;

  /** Returns the peak's index in {@code slopes}, given that of the steepest slope before it. */
  double place(Trace slopes, long steepest, double trend) {
    double base = Math.min(0, trend);
    double floor = base + UPSTROKE_SHARE * (slopes.at(steepest) - base);
    double weight = slopes.at(steepest) - floor;
    double moment = 0;
    for (int side = -1; side <= 1; side += 2) {
      for (int step = 1; step <= LONGEST_HALF_RISE; step++) {
        double excess = slopes.at(steepest + (long) side * step) - floor;
        if (excess <= 0) {
          break;
        }
        weight += excess;
        moment += excess * side * step;
      }
    }
    double centre = weight > 0 ? moment / weight : 0;
    double rise = top(slopes, steepest) - centre;
    double surprise = Math.max(-MOST_SURPRISE, Math.min(MOST_SURPRISE, rise - usualRise));
    usualRise = Double.isNaN(usualRise) ? rise : usualRise + GAIN * surprise;
    return steepest + centre + usualRise;
  }

  /** Samples until the wave stops rising, or rises least if the baseline carries it on. */
  private static double top(Trace slopes, long steepest) {
    int flattest = 0;
    for (int step = 1; step <= LONGEST_HALF_RISE; step++) {
      double before = slopes.at(steepest + step - 1);
      double slope = slopes.at(steepest + step);
      if (slope <= 0 && before > 0) {
        return step + slope / (before - slope);
      }
      flattest = slope < slopes.at(steepest + flattest) ? step : flattest;
    }
    return flattest;
  }

  @Override
  public void transfer(StateIo io) {
    usualRise = io.f64(usualRise);
  }
}
