package dev.latido.dsp.published;

import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;

/** Settings of the published QRS detectors, and the means to make each. */
public record PublishedQrsSettings(
    @Setting(
            value = "published",
            doc =
                "The band-pass before a published detector: auto (the filter bank picks), published"
                    + " (the method's own), none, or LOW-HIGH in hertz, such as 10-20.")
        String band,
    @Setting(
            value = "0.4",
            doc = "The band-pass filter's order over the sampling rate.",
            min = 0.05,
            max = 0.8)
        double filterSeconds,
    @Setting(value = "0.5", doc = "The fixed voltage of the level detector.", min = 0.01, max = 100)
        double levelMillivolts)
    implements Serializable {

  public PublishedQrsSettings {
    List<Band> unused = bands(band, Band.NONE);
  }

  public BankDetector histogram() {
    return detector(Source.ECG.publishedBand(), () -> new HistogramMethod(Source.ECG));
  }

  public BankDetector derivative() {
    return detector(new Band(8, 16), DerivativeMethod::new);
  }

  public BankDetector wavelet() {
    return detector(Band.NONE, WaveletMethod::new);
  }

  public BankDetector level() {
    return detector(Band.NONE, () -> new LevelMethod(levelMillivolts));
  }

  public String layout() {
    return band + " " + Band.order(filterSeconds, QrsDetector.RATE_HZ);
  }

  private BankDetector detector(Band published, Supplier<Method> method) {
    return new BankDetector(Source.ECG, bands(band, published), filterSeconds, method);
  }

  private static List<Band> bands(String band, Band published) {
    return Band.parse(band, Source.ECG, published);
  }
}
