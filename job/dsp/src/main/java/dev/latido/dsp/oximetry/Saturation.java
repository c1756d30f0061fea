package dev.latido.dsp.oximetry;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.state.StateIo;

/**
 * An oximeter's output. What is unknown is NaN.
 *
 * @param ratio R, the pulse's absorbance in red over that in infrared
 * @param perfusionIndexPercent the infrared pulse as a share of its DC level
 */
public record Saturation(Reading percent, float ratio, float perfusionIndexPercent) {
  public static final Saturation ABSENT = withheld(Reading.Reason.NO_SIGNAL);

  public static Saturation withheld(Reading.Reason reason) {
    return new Saturation(Reading.withheld(reason), Float.NaN, Float.NaN);
  }

  public Saturation transfer(StateIo io) {
    return new Saturation(percent.transfer(io), io.f32(ratio), io.f32(perfusionIndexPercent));
  }

  /** Whether its stream has the red and infrared light that SpO2 needs. */
  public boolean isOfOximeter() {
    Reading.Reason reason = percent.reason();
    return reason != Reading.Reason.NO_SIGNAL && reason != Reading.Reason.ONE_WAVELENGTH;
  }
}
