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

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (!context.ecg().isLive()) {
      return Finding.UNKNOWN;
    }
    double from = context.now() - SECONDS;
    if (context.normalBeatsSince(from) > (open ? 2 : 0)
        || context.hasSteadyPulse(from + PULSE_LAG_SECONDS)) {
      return Finding.ABSENT;
    }
    Oscillation wave = Oscillation.of(context.history(), SECONDS, 0);
    boolean believed = open || context.wasReadableBefore(from);
    if (wave.isSwinging(SLOWEST_HZ, FASTEST_HZ, LEAST_MILLIVOLTS)
        && wave.periodicity() > (believed ? LEAST_PERIODICITY : LEAST_PERIODICITY_IN_NOISE)) {
      return Finding.present(from, 60 * wave.rateHz(), 60 * SLOWEST_HZ, "/min", wave.periodicity());
    }
    // Fibrillation waxes and wanes, so only beats or a still line end it.
    boolean organised =
        context.normalBeatsSince(from) > 0
            || (context.ecg().goodBeatsSince(from) > 1 && wave.rateHz() < SLOWEST_HZ);
    boolean over = organised || wave.swingMillivolts() < LEAST_MILLIVOLTS;
    return over ? Finding.ABSENT : Finding.UNKNOWN;
  }
}
