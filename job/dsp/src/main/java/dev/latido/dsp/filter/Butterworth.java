package dev.latido.dsp.filter;

import dev.latido.dsp.signal.Shared;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.complex.Complex;

/**
 * Butterworth designs by the bilinear transform, with the response of SciPy's {@code butter}. The
 * arrays are shared between callers, who must not change them.
 */
public final class Butterworth {
  private record Design(int order, double lowHz, double highHz, double rateHz) {}

  private static final Shared<Design, Biquad[]> DESIGNS = new Shared<>(Butterworth::design);

  private Butterworth() {}

  public static Biquad[] lowPass(int order, double cutoffHz, double rateHz) {
    return DESIGNS.get(new Design(order, 0, cutoffHz, rateHz));
  }

  public static Biquad[] highPass(int order, double cutoffHz, double rateHz) {
    return DESIGNS.get(new Design(order, cutoffHz, 0, rateHz));
  }

  /** A band-pass with {@code 2 * order} poles. */
  public static Biquad[] bandPass(int order, double lowHz, double highHz, double rateHz) {
    return DESIGNS.get(new Design(order, lowHz, highHz, rateHz));
  }

  private static Biquad[] design(Design design) {
    if (Math.max(design.lowHz, design.highHz) >= design.rateHz / 2) {
      throw new IllegalArgumentException("a cut-off is not under half of the rate: " + design);
    }
    double low = Math.tan(Math.PI * design.lowHz / design.rateHz);
    double high = Math.tan(Math.PI * design.highHz / design.rateHz);
    List<Biquad> sections = new ArrayList<>();
    for (int k = 0; 2 * k < design.order; k++) {
      boolean real = 2 * k + 1 == design.order;
      double angle = Math.PI * (2 * k + 1) / (2 * design.order);
      Complex pole = new Complex(-Math.sin(angle), Math.cos(angle));
      if (low > 0 && high > 0) {
        addBandSections(sections, pole, real, high - low, low * high);
      } else {
        sections.add(edgeSection(pole, real, low + high, high > 0));
      }
    }
    return sections.toArray(Biquad[]::new);
  }

  private static Biquad edgeSection(Complex pole, boolean real, double edge, boolean lowPass) {
    if (real) {
      double gain = (lowPass ? edge : 1) / (1 + edge);
      return new Biquad(gain, lowPass ? gain : -gain, 0, (edge - 1) / (1 + edge), 0);
    }
    double damping = -2 * pole.getReal() * edge;
    return bilinear(lowPass ? 0 : 1, 0, lowPass ? edge * edge : 0, damping, edge * edge);
  }

  /** Each prototype pole p becomes the two roots of s² - p·width·s + centre². */
  private static void addBandSections(
      List<Biquad> sections, Complex pole, boolean real, double width, double centreSquared) {
    if (real) {
      sections.add(bilinear(0, width, 0, width, centreSquared));
      return;
    }
    Complex half = pole.multiply(width / 2);
    Complex spread = half.multiply(half).subtract(centreSquared).sqrt();
    for (Complex root : List.of(half.add(spread), half.subtract(spread))) {
      sections.add(bilinear(0, width, 0, -2 * root.getReal(), root.norm() * root.norm()));
    }
  }

  /** Maps (n2 s² + n1 s + n0) / (s² + d1 s + d0) through s = (z - 1) / (z + 1). */
  private static Biquad bilinear(double n2, double n1, double n0, double d1, double d0) {
    double a0 = 1 + d1 + d0;
    return new Biquad(
        (n2 + n1 + n0) / a0,
        2 * (n0 - n2) / a0,
        (n2 - n1 + n0) / a0,
        2 * (d0 - 1) / a0,
        (1 - d1 + d0) / a0);
  }
}
