package dev.latido.dsp.published;

import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.systole.SystoleDetector;
import java.io.Serializable;
import java.util.List;

/** Settings of the published pulse detector, and the means to make it. */
public record PublishedPulseSettings(
    @Setting(
            value = "published",
            doc =
                "The band-pass before the histogram detector: auto (the filter bank picks),"
                    + " published (3-5), none, or LOW-HIGH in hertz.")
        String band,
    @Setting(
            value = "0.4",
            doc = "The band-pass filter's order over the sampling rate.",
            min = 0.05,
            max = 0.6)
        double filterSeconds)
    implements Serializable {

  public PublishedPulseSettings {
    List<Band> unused = bands(band);
  }

  public BankDetector histogram() {
    return new BankDetector(
        Source.PPG, bands(band), filterSeconds, () -> new HistogramMethod(Source.PPG));
  }

  public String layout() {
    return band + " " + Band.order(filterSeconds, SystoleDetector.RATE_HZ);
  }

  private static List<Band> bands(String band) {
    return Band.parse(band, Source.PPG, Source.PPG.publishedBand());
  }
}
