package dev.latido.dsp.alarm;

/** A fibrillating or fluttering wave for four seconds, without normal beats or a steady pulse. */
final class VentricularFibrillationRule implements Rule {
  private static final double SECONDS = 4;

  /** A slower wave is a tachycardia, and a faster one is tremor. */
  private static final double SLOWEST_HZ = 3.3;

  private static final double FASTEST_HZ = 10;

  /** Finer fibrillation than this is reported as asystole. */
  private static final double LEAST_MILLIVOLTS = 0.12;

  /** A wave that starts in noise or motion must repeat itself better. */
  private static final double LEAST_PERIODICITY = 0.2;

  private static final double LEAST_PERIODICITY_IN_NOISE = 0.55;

  /** The last beats' pulses arrive within this time of the onset. */
  private static final double PULSE_LAG_SECONDS = 1;

  /**
   * So many of a fibrillation's waves may match the normal QRS by chance, if it repeats itself
   * well.
   */
  private static final int MOST_CHANCE_BEATS = 2;

  /** It must then last longer, since those beats may as well be the last before it. */
  private static final double SECONDS_WITH_BEATS = 6;

  /** Beats that come this evenly, for this long and this often, are a rhythm of their own. */
  private static final double EVEN = 1.25;

  private static final double EVEN_SECONDS = 3;
  private static final int EVEN_INTERVALS = 4;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (!context.ecg().isLive()) {
      return Finding.UNKNOWN;
    }
    double from = context.now() - SECONDS;
    int normalBeats = context.normalBeatsSince(from);
    if (normalBeats > MOST_CHANCE_BEATS || context.hasSteadyPulse(from + PULSE_LAG_SECONDS)) {
      return Finding.ABSENT;
    }
    Oscillation wave = Oscillation.of(context.history(), SECONDS, 0);
    if (isBeatByBeat(context.ecg().since(context.now() - EVEN_SECONDS), wave)) {
      return Finding.ABSENT;
    }
    if (fibrillates(context, wave, open, normalBeats)) {
      return Finding.present(from, 60 * wave.rateHz(), 60 * SLOWEST_HZ, "/min", wave.periodicity());
    }
    // Fibrillation waxes and wanes, so only beats or a still line end it.
    boolean organised =
        normalBeats > 0 || (context.ecg().goodBeatsSince(from) > 1 && wave.rateHz() < SLOWEST_HZ);
    boolean over = organised || wave.swingMillivolts() < LEAST_MILLIVOLTS;
    return over ? Finding.ABSENT : Finding.UNKNOWN;
  }

  private static boolean fibrillates(
      RuleContext context, Oscillation wave, boolean open, int normalBeats) {
    double from = context.now() - SECONDS;
    HeartSignal ecg = context.ecg();
    if (ecg.quietSeconds() >= SECONDS && ecg.qualitySince(from) > HeartSignal.GOOD_QUALITY) {
      // The heart has stopped pumping either way, and only the name is in doubt.
      return wave.isRoughlySwinging(SLOWEST_HZ, FASTEST_HZ, LEAST_MILLIVOLTS)
          && wave.periodicity() > LEAST_PERIODICITY;
    }
    if (normalBeats > 0 && !open) {
      return context.normalBeatsSince(context.now() - SECONDS_WITH_BEATS) <= MOST_CHANCE_BEATS
          && swings(
              Oscillation.of(context.history(), SECONDS_WITH_BEATS, 0), LEAST_PERIODICITY_IN_NOISE);
    }
    boolean believed = open || context.wasReadableBefore(from);
    return swings(wave, believed ? LEAST_PERIODICITY : LEAST_PERIODICITY_IN_NOISE);
  }

  private static boolean swings(Oscillation wave, double leastPeriodicity) {
    return wave.isSwinging(SLOWEST_HZ, FASTEST_HZ, LEAST_MILLIVOLTS)
        && wave.periodicity() > leastPeriodicity;
  }

  /**
   * Whether the swing is only the QRS and T waves of a slower, regular rhythm. A flutter of which
   * every second wave is counted differs in that it repeats at the swing's own period.
   */
  private static boolean isBeatByBeat(IntervalRun beats, Oscillation wave) {
    return beats.intervals() >= EVEN_INTERVALS
        && beats.quality() > HeartSignal.FAIR_QUALITY
        && beats.unevenness() < EVEN
        && beats.rateBpm() < 60 * SLOWEST_HZ
        && wave.periodicity() < Oscillation.PERIODIC;
  }
}
