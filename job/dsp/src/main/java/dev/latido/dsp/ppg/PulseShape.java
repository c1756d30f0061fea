package dev.latido.dsp.ppg;

/**
 * The landmarks of a pulse, timed from its systolic peak. One that is not there is NaN.
 *
 * @param crestSeconds from the foot to the systolic peak
 * @param notchSeconds from the systolic peak to the dicrotic notch
 * @param diastolicSeconds from the systolic peak to the diastolic peak
 * @param reflectionIndex the diastolic peak's height above the foot, over the systolic peak's
 */
public record PulseShape(
    float crestSeconds, float notchSeconds, float diastolicSeconds, float reflectionIndex) {
  public static final PulseShape UNKNOWN =
      new PulseShape(Float.NaN, Float.NaN, Float.NaN, Float.NaN);
}
