package dev.latido.dsp.ecg;

import dev.latido.dsp.published.PublishedQrsSettings;
import dev.latido.dsp.settings.Setting;
import java.io.Serializable;

/** How beats are found in the ECG. */
public record EcgSettings(
    @Setting(
            value = "fusion",
            doc =
                "The beat detector. Fusion weighs every lead by its noise and is the most"
                    + " accurate; the others are published methods that read the best lead.")
        Detector detector,
    PublishedQrsSettings published)
    implements Serializable {
  /** The ways of finding beats. */
  public enum Detector {
    FUSION,
    HISTOGRAM,
    DERIVATIVE,
    WAVELET,
    LEVEL
  }

  /** Changes when saved state no longer fits these settings. */
  public String layout() {
    return detector == Detector.FUSION ? detector.name() : detector + " " + published.layout();
  }
}
