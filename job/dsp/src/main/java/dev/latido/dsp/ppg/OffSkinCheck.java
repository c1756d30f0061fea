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
  /** The beat must not vary for this many pulses, and for long enough to hold most of a breath. */
  private static final int EVEN_PULSES = 4;

  private static final double EVEN_SECONDS = 3.5;

  /**
   * How far an interval and a height may be from their means, as shares. Breathing moves them more.
   */
  private static final double INTERVAL_SPREAD = 0.008;

  private static final double HEIGHT_SPREAD = 0.016;

  /** What noise adds to those, for each share of the height that it has, up to this share. */
  private static final double INTERVAL_SPREAD_OF_NOISE = 0.5;

  private static final double HEIGHT_SPREAD_OF_NOISE = 2.5;
  private static final double MOST_NOISE = 0.025;

  /** The means are over up to this many pulses. */
  private static final int MEAN_PULSES = 32;

  /** The level on the skin is taken once a run has this many pulses. */
  private static final int SETTLED_PULSES = 8;

  /** On a sensor that lies dead still, the spreads may be this many times as wide. */
  private static final double STILL_ALLOWANCE = 2;

  /** The slopes of a pulse have a skewness of about 1. */
  private static final double SYMMETRIC_SKEW = 0.15;

  /** Blood varies the light by less than this share. A wave with a larger one has no DC level. */
  private static final double DEEPEST_PULSE = 0.25;

  /** A sensor's own gain control changes the level by less than this factor. */
  private static final double LEVEL_CHANGE = 4;

  /** Symmetry is judged on the whole cycles that fit in this time, which the wave still holds. */
  private static final double WHOLE_CYCLES_SECONDS = 2.8;

  /** An interval over this is one of a bradycardia. */
  private static final double SLOW_SECONDS = 1.3;

  private static final double UNPROVEN_TRUST = 0.25;

  /** It takes this many pulses without the signs to be back on the skin. */
  private static final int CLEARING_PULSES = 4;

  private final PulseChannel[] channels;
  private final boolean rawLight;
  private int run;
  private int evenPulses = 1;
  private float meanInterval;
  private float meanHeight;
  private int doubt;

  /** Of the pulse that was just weighed, so it is not saved. */
  private transient boolean unproven;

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

  /**
   * The share of its quality that the last pulse keeps. A slow lamp would raise a bradycardia
   * before it has shown how even it is, so a slow, pure wave is doubted at the start of a run.
   */
  double trust() {
    return unproven ? UNPROVEN_TRUST : 1;
  }

  /** Weighs a pulse that was found in a wave. In motion, the comb makes any pulse pure and even. */
  void weigh(PulseChannel.Found pulse, Trace wave, boolean moving, boolean deadStill) {
    double interval = pulse.index() - pulse.previousIndex();
    double height = pulse.contour().amplitude();
    run = interval > 0 ? Math.min(SETTLED_PULSES, run + 1) : 1;
    double level = 0;
    for (PulseChannel channel : channels) {
      level += channel.wave().at((long) pulse.index());
    }
    double depth = height / Math.abs(pulse.level());
    boolean strangeLight =
        level > LEVEL_CHANGE * skinLevel
            || level < skinLevel / LEVEL_CHANGE
            || (rawLight && depth > DEEPEST_PULSE && isLit(wave));
    followBeat(interval, height, pulse.contour().roughness(), deadStill);
    boolean regular =
        !moving
            && evenPulses >= EVEN_PULSES
            && (evenPulses - 1) * interval > EVEN_SECONDS * RATE_HZ;
    boolean off =
        (strangeLight && regular) || ((strangeLight || regular) && isPure(pulse, wave, interval));
    unproven =
        run < SETTLED_PULSES && interval > SLOW_SECONDS * RATE_HZ && isPure(pulse, wave, interval);
    doubt = off ? CLEARING_PULSES : Math.max(0, doubt - 1);
    if (!isOff() && run == SETTLED_PULSES) {
      skinLevel = level > 0 && depth < DEEPEST_PULSE ? level : Double.NaN;
    }
  }

  /** Counts the pulses in a row that are all alike. A lamp that is known may miss now and then. */
  private void followBeat(double interval, double height, double roughness, boolean deadStill) {
    double allowance = deadStill ? STILL_ALLOWANCE : 1;
    double noise = Math.min(MOST_NOISE, roughness);
    meanInterval = meanInterval > 0 ? meanInterval : (float) interval;
    boolean even =
        Math.abs(interval / meanInterval - 1)
                < allowance * (INTERVAL_SPREAD + INTERVAL_SPREAD_OF_NOISE * noise)
            && Math.abs(height / meanHeight - 1)
                < allowance * (HEIGHT_SPREAD + HEIGHT_SPREAD_OF_NOISE * noise);
    if (even) {
      evenPulses = Math.min(MEAN_PULSES, evenPulses + 1);
      meanInterval += (float) ((interval - meanInterval) / (evenPulses - 1));
      meanHeight += (float) ((height - meanHeight) / evenPulses);
    } else if (isOff() && evenPulses > EVEN_PULSES) {
      evenPulses = evenPulses * 3 / 4;
    } else {
      evenPulses = 1;
      meanInterval = Float.NaN;
      meanHeight = (float) height;
    }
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

  @Override
  public void transfer(StateIo io) {
    evenPulses = io.i32(evenPulses);
    meanInterval = io.f32(meanInterval);
    meanHeight = io.f32(meanHeight);
    run = io.i32(run);
    doubt = io.i32(doubt);
    skinLevel = io.f64(skinLevel);
  }
}
