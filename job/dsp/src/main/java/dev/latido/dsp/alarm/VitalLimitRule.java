package dev.latido.dsp.alarm;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.vitals.Vitals;
import java.util.function.Function;

/**
 * A vital sign past its limit. A doubtful reading taken in motion neither raises nor clears it.
 *
 * @param margin how far back inside the limit it must come to end an alert
 */
record VitalLimitRule(
    Function<Vitals, Reading> vital, Side side, Limit limit, double margin, String unit)
    implements Rule {
  /** Where the values that raise the alert lie. */
  enum Side {
    UNDER,
    OVER
  }

  @Override
  public Finding judge(RuleContext context, boolean open) {
    Vitals vitals = context.vitals();
    Reading reading = vitals == null ? Reading.ABSENT : vital.apply(vitals);
    if (!reading.isPresent()
        || (reading.quality() < HeartSignal.DOUBTFUL_QUALITY
            && context.movedWithin(Vitals.RATE_WINDOW_SECONDS))) {
      return Finding.UNKNOWN;
    }
    double bound = context.limitInExercise(limit);
    double excess = side == Side.OVER ? reading.value() - bound : bound - reading.value();
    return excess > (open ? -margin : 0)
        ? Finding.present(context.now(), reading.value(), bound, unit, reading.quality())
        : Finding.ABSENT;
  }
}
