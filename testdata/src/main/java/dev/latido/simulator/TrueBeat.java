package dev.latido.simulator;

/**
 * A simulated heartbeat.
 *
 * @param index counted from 0
 * @param timeSeconds the R peak
 * @param rrSeconds since the beat before; for the first, the interval that it would have had
 * @param pulseTimeSeconds the systolic peak of its pulse
 * @param pulseStrength 1 for a normal beat, and less when the heart had no time to fill
 */
public record TrueBeat(
    long index,
    double timeSeconds,
    double rrSeconds,
    Label label,
    double pulseTimeSeconds,
    double pulseStrength) {

  /** Where the beat began. All but VENTRICULAR have the normal QRS. */
  public enum Label {
    NORMAL,
    PREMATURE_ATRIAL,
    ATRIAL_FIBRILLATION,
    VENTRICULAR
  }
}
