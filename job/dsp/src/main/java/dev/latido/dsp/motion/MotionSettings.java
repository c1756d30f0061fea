package dev.latido.dsp.motion;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;

/** How motion is noticed and cancelled. */
public record MotionSettings(
    @Setting(
            value = "0.02",
            doc = "The RMS acceleration without gravity, in g, above which a patient is moving.",
            min = 0.001,
            max = 10)
        double thresholdG)
    implements Serializable {

  /** Changes just when the saved state of a {@link MotionStage} no longer fits. */
  public String layout() {
    return "";
  }
}
