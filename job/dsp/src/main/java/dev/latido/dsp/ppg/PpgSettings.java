package dev.latido.dsp.ppg;

import dev.latido.dsp.published.PublishedPulseSettings;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.systole.Levelled;
import dev.latido.dsp.systole.SystoleDetector;
import dev.latido.dsp.systole.UpstrokeDetector;
import java.io.Serializable;

/** How pulses are found, and what is published beside them. */
public record PpgSettings(
    @Setting(
            value = "upstroke",
            doc = "The pulse detector: upstroke, or the published histogram threshold.")
        Detector detector,
    @Setting(
            value = "auto",
            doc =
                "Whether the signal rises or falls at systole. With auto, each channel's label and"
                    + " waveform decide.")
        Systole systole,
    @Setting(value = "false", doc = "Publishes the pulse wave after motion cancelling, at 50 Hz.")
        boolean publishCleaned,
    PublishedPulseSettings published)
    implements Serializable {

  /** The methods of finding pulses. */
  public enum Detector {
    UPSTROKE,
    HISTOGRAM
  }

  /** Which way the signal goes at systole. */
  public enum Systole {
    AUTO,
    RISES,
    FALLS
  }

  /** Changes just when the saved state of a {@link PpgAnalysis} no longer fits. */
  public String layout() {
    return detector + " " + systole + (detector == Detector.HISTOGRAM ? published.layout() : "");
  }

  SystoleDetector newDetector() {
    return switch (detector) {
      case UPSTROKE -> new UpstrokeDetector();
      case HISTOGRAM -> new Levelled(published.histogram());
    };
  }
}
