package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.Trace;

/**
 * Tells a pulse from a lamp's flicker or a charger's light, which a sensor sees once it is off the
 * skin. There are four signs: a light level that skin does not give, a wave that falls as it rises,
 * a beat that never varies, and a sensor that lies dead still. A patient may show any one of them.
 */
final class OffSkinCheck implements Stateful {
  /** The pulses over which the beat must not vary; fewer if they are slow. */
  private static final int PULSES = 8;

  private static final int LEAST_PULSES = 4;
  private static final double LEAST_SECONDS = 3;

  /** The range of their intervals and heights, as shares. Breathing alone moves a pulse by more. */
  private static final double INTERVAL_RANGE = 0.012;

  private static final double HEIGHT_RANGE = 0.025;

  /** What noise adds to those ranges, for each share of the height that it has. */
  private static final double INTERVAL_RANGE_OF_NOISE = 0.7;

  private static final double HEIGHT_RANGE_OF_NOISE = 4;

  /** On a sensor that lies dead still, the ranges may be this many times as wide. */
  private static final double STILL_ALLOWANCE = 2;

  /** The slopes of a pulse have a skewness of about 1. */
  private static final double SYMMETRIC_SKEW = 0.15;

  /** Blood varies the light by less than this share. A wave with a larger one has no DC level. */
  private static final double DEEPEST_PULSE = 0.25;

  /** A sensor's own gain control changes the level by less than this factor. */
  private static final double LEVEL_CHANGE = 4;

  /** Symmetry is judged on the whole cycles that fit in this time, which the wave still holds. */
  private static final double WHOLE_CYCLES_SECONDS = 2.8;

  /** It takes this many pulses without the signs to be back on the skin. */
  private static final int CLEARING_PULSES = 4;

  private final PulseChannel[] channels;
  private final boolean rawLight;
  private final float[] intervals = new float[PULSES];
  private final float[] heights = new float[PULSES];
  private int run;
  private int doubt;

  /** The sum of all channels; NaN while it is not known, or if they have no DC level. */
  private double skinLevel = Double.NaN;

  /** {@code rawLight} says whether the channels' labels name colours. */
  OffSkinCheck(PulseChannel[] channels, boolean rawLight) {
    this.channels = channels;
    this.rawLight = rawLight;
  }

  boolean isOff() {
    return doubt > 0;
  }

  /** Weighs a pulse that was found in a wave. In motion, the comb makes any pulse pure and even. */
  void weigh(PulseChannel.Found pulse, Trace wave, boolean moving, boolean deadStill) {
    double interval = pulse.index() - pulse.previousIndex();
    double height = pulse.contour().amplitude();
    remember(interval, height);
    double level = 0;
    for (PulseChannel channel : channels) {
      level += channel.wave().at((long) pulse.index());
    }
    double depth = height / Math.abs(pulse.level());
    boolean strangeLight =
        level > LEVEL_CHANGE * skinLevel
            || level < skinLevel / LEVEL_CHANGE
            || (rawLight && depth > DEEPEST_PULSE && isLit(wave));
    double allowance = deadStill ? STILL_ALLOWANCE : 1;
    double noise = pulse.contour().roughness();
    boolean regular =
        !moving
            && (run == PULSES || (run >= LEAST_PULSES && run * interval > LEAST_SECONDS * RATE_HZ))
            && range(intervals, run - 1)
                < allowance * (INTERVAL_RANGE + INTERVAL_RANGE_OF_NOISE * noise)
            && range(heights, run) < allowance * (HEIGHT_RANGE + HEIGHT_RANGE_OF_NOISE * noise);
    boolean off =
        (strangeLight && regular) || ((strangeLight || regular) && isPure(pulse, wave, interval));
    doubt = off ? CLEARING_PULSES : Math.max(0, doubt - 1);
    if (!isOff() && run == PULSES) {
      skinLevel = level > 0 && depth < DEEPEST_PULSE ? level : Double.NaN;
    }
  }

  private void remember(double interval, double height) {
    run = interval > 0 ? Math.min(PULSES, run + 1) : 1;
    System.arraycopy(intervals, 0, intervals, 1, PULSES - 1);
    System.arraycopy(heights, 0, heights, 1, PULSES - 1);
    intervals[0] = (float) interval;
    heights[0] = (float) height;
  }

  /** Whether the wave never falls below zero, as one does whose level has been filtered out. */
  private static boolean isLit(Trace wave) {
    return wave.max(wave.oldest(), wave.count()) >= wave.range(wave.oldest(), wave.count());
  }

  /** Whether the last cycle falls as it rises, and has no dicrotic wave. */
  private static boolean isPure(PulseChannel.Found pulse, Trace wave, double interval) {
    if (!(interval > 0) || !Float.isNaN(pulse.contour().shape(interval).notchSeconds())) {
      return false;
    }
    long end = wave.count();
    long cycles = Math.max(1, (long) (WHOLE_CYCLES_SECONDS * RATE_HZ / interval));
    long from = end - Math.round(cycles * interval) - Skewness.SLOPE_SPAN;
    return Math.abs(Skewness.ofSlopes(wave, from, end)) < SYMMETRIC_SKEW;
  }

  private static double range(float[] values, int count) {
    float least = values[0];
    float most = values[0];
    for (int i = 1; i < count; i++) {
      least = Math.min(least, values[i]);
      most = Math.max(most, values[i]);
    }
    return 1 - least / most;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(intervals);
    io.floats(heights);
    run = io.i32(run);
    doubt = io.i32(doubt);
    skinLevel = io.f64(skinLevel);
  }
}
