package dev.latido.dsp.oximetry;

import java.io.Serializable;
import java.util.List;

/**
 * Turns the ratio R into a saturation. A constructor refuses an unusable curve with an {@link
 * IllegalArgumentException} whose message is meant for the user.
 */
public sealed interface CalibrationCurve extends Serializable {
  /** The saturation in percent. It is not limited to 100. */
  double percentAt(double ratio);

  /** The Beer-Lambert law for a pair of wavelengths. It ignores scattering. */
  record BeerLambert(double redNm, double infraredNm) implements CalibrationCurve {
    public BeerLambert {
      require(
          redNm >= Extinction.LEAST_RED_NM && redNm <= Extinction.MOST_RED_NM,
          "the red wavelength must be from 630 to 680 nm, not " + redNm);
      require(
          infraredNm >= Extinction.LEAST_INFRARED_NM && infraredNm <= Extinction.MOST_INFRARED_NM,
          "the infrared wavelength must be from 850 to 960 nm, not " + infraredNm);
    }

    @Override
    public double percentAt(double ratio) {
      Extinction red = Extinction.red(redNm);
      Extinction infrared = Extinction.infrared(infraredNm);
      double infraredContrast = infrared.oxygenated() - infrared.reduced();
      return 100
          * (red.reduced() - infrared.reduced() * ratio)
          / (red.reduced() - red.oxygenated() + infraredContrast * ratio);
    }
  }

  /** c0 + c1 R + c2 R² and so on. */
  record Polynomial(List<Double> coefficients) implements CalibrationCurve {
    private static final int MOST_COEFFICIENTS = 6;

    public Polynomial {
      coefficients = List.copyOf(coefficients);
      require(
          coefficients.size() >= 2
              && coefficients.size() <= MOST_COEFFICIENTS
              && finite(coefficients),
          "an SpO2 polynomial needs 2 to 6 numbers, the constant first, as in 110, -25");
      require(
          evaluate(coefficients, 0.5) > evaluate(coefficients, 1),
          "an SpO2 polynomial must fall from R = 0.5 to R = 1; put the constant first, as in 110, -25");
    }

    @Override
    public double percentAt(double ratio) {
      return evaluate(coefficients, ratio);
    }

    private static double evaluate(List<Double> coefficients, double ratio) {
      double percent = 0;
      for (int power = coefficients.size() - 1; power >= 0; power--) {
        percent = percent * ratio + coefficients.get(power);
      }
      return percent;
    }
  }

  /** Straight lines between points. The first and the last line go on beyond them. */
  record Table(List<Double> ratios, List<Double> percents) implements CalibrationCurve {
    private static final int MOST_POINTS = 256;

    public Table {
      ratios = List.copyOf(ratios);
      percents = List.copyOf(percents);
      require(
          ratios.size() == percents.size(),
          "an SpO2 table has " + ratios.size() + " ratios but " + percents.size() + " percents");
      require(
          ratios.size() >= 2 && ratios.size() <= MOST_POINTS && finite(ratios) && finite(percents),
          "an SpO2 table needs 2 to 256 points, all of them numbers");
      for (int i = 1; i < ratios.size(); i++) {
        require(
            ratios.get(i) > ratios.get(i - 1) && percents.get(i) <= percents.get(i - 1),
            "an SpO2 table's ratios must rise and its percents fall, but not so at point "
                + (i + 1));
      }
    }

    @Override
    public double percentAt(double ratio) {
      int upper = 1;
      while (upper < ratios.size() - 1 && ratios.get(upper) < ratio) {
        upper++;
      }
      double share = (ratio - ratios.get(upper - 1)) / (ratios.get(upper) - ratios.get(upper - 1));
      return percents.get(upper - 1) + share * (percents.get(upper) - percents.get(upper - 1));
    }
  }

  private static boolean finite(List<Double> numbers) {
    return numbers.stream().allMatch(Double::isFinite);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
