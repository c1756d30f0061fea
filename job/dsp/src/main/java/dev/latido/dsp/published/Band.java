package dev.latido.dsp.published;

import dev.latido.dsp.filter.FirDesign;
import dev.latido.dsp.filter.Window;
import java.math.BigDecimal;
import java.util.List;

/** The pass band of a Hamming FIR filter, or {@link #NONE}. */
public record Band(double lowHz, double highHz) {
  /** No filter. */
  public static final Band NONE = new Band(0, 0);

  static final List<Band> ECG_BANK =
      List.of(new Band(0.1, 10), new Band(10, 20), new Band(20, 30), new Band(30, 40));
  static final List<Band> PPG_BANK =
      List.of(new Band(0.5, 1.5), new Band(1.5, 3), new Band(3, 5), new Band(5, 7), new Band(7, 9));

  /** The even order whose taps span about this long, so that the delay is whole samples. */
  public static int order(double filterSeconds, double rateHz) {
    return 2 * (int) Math.max(1, Math.round(filterSeconds * rateHz / 2));
  }

  /** The taps, which are shared and must not be changed. */
  double[] taps(double filterSeconds, double rateHz) {
    return equals(NONE)
        ? new double[] {1}
        : FirDesign.bandPass(order(filterSeconds, rateHz), lowHz, highHz, rateHz, Window.HAMMING);
  }

  /** As a setting spells it. */
  @Override
  public String toString() {
    return highHz == 0 ? "none" : plain(lowHz) + "-" + plain(highHz);
  }

  /** The bands that a setting allows: the whole bank, the published one, none, or a given one. */
  static List<Band> parse(String text, Source source, Band published) {
    return switch (text) {
      case "auto" -> source.bank();
      case "published" -> List.of(published);
      case "none" -> List.of(NONE);
      default -> List.of(parseEdges(text, source.rateHz()));
    };
  }

  private static Band parseEdges(String text, double rateHz) {
    if (text.matches("\\d{1,3}(\\.\\d{1,3})?-\\d{1,3}(\\.\\d{1,3})?")) {
      String[] edges = text.split("-", -1);
      Band band = new Band(Double.parseDouble(edges[0]), Double.parseDouble(edges[1]));
      if (band.lowHz < band.highHz && band.highHz < rateHz / 2) {
        return band;
      }
    }
    throw new IllegalArgumentException(
        "the band \"%s\" is not auto, published, none, or LOW-HIGH in hertz, rising and under %s"
            .formatted(text, plain(rateHz / 2)));
  }

  private static String plain(double hertz) {
    return BigDecimal.valueOf(hertz).stripTrailingZeros().toPlainString();
  }
}
