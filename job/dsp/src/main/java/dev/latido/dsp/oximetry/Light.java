package dev.latido.dsp.oximetry;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.systole.SlopeProfile;
import dev.latido.dsp.systole.Trace;

/**
 * One colour during one pulse.
 *
 * @param level the DC level
 * @param swing from diastole to systole, as a share of the level
 */
@SuppressWarnings("ArrayRecordComponent")
record Light(double level, double swing, float[] profile) {
  private static final int REACH = samples(0.36);

  /** Arterial pulses reach a fifth of the light. A larger swing means that the DC was removed. */
  private static final double MOST_SWING = 0.3;

  /** Noise is mostly faster than the upstroke, and motion slower, so each has its own profile. */
  static Light of(Trace light, double peakIndex, boolean moving) {
    long peak = Math.round(peakIndex);
    double level = light.mean(peak - REACH, peak + REACH);
    double swing = light.range(peak - REACH, peak + 2) / level;
    return new Light(
        level,
        swing,
        moving ? SlopeProfile.fine(light, peakIndex) : SlopeProfile.coarse(light, peakIndex));
  }

  boolean isMissing() {
    return Double.isNaN(level + profile[0]);
  }

  boolean hasDcLevel() {
    return level > 0 && swing < MOST_SWING;
  }
}
