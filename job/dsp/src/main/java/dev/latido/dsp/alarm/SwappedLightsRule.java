package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;

/**
 * Red has pulsed far more than infrared ever since the PPG began, as when the two are exchanged. A
 * patient who is that short of oxygen looks the same, so this never holds SPO2_LOW back.
 */
final class SwappedLightsRule implements Rule {
  /** A ratio that means under 70%, and whose inverse means over 92%. */
  private static final double SWAPPED_RATIO = 1.5;

  /** Under this, infrared pulses more than red, so a higher ratio later is the patient's own. */
  private static final double RIGHT_RATIO = 1;

  private boolean seenRight;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (!context.ppg().isFlowing()) {
      // The next stream may be another device's.
      seenRight = false;
      return Finding.UNKNOWN;
    }
    float ratio = context.history().saturation().ratio();
    seenRight |= ratio < RIGHT_RATIO;
    if (seenRight) {
      return Finding.ABSENT;
    }
    return ratio >= SWAPPED_RATIO
        ? Finding.present(context.now(), ratio, SWAPPED_RATIO, "1", Double.NaN)
        : Finding.UNKNOWN;
  }

  @Override
  public void transfer(StateIo io) {
    seenRight = io.bool(seenRight);
  }
}
