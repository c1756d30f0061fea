package dev.latido.dsp.oximetry;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.util.List;

/** The device's wavelengths or calibration, and the weakest pulse that gives a reading. */
public record OximetrySettings(
    @Setting(
            value = "660",
            doc = "The red wavelength in nm, for the Beer-Lambert curve.",
            min = Extinction.LEAST_RED_NM,
            max = Extinction.MOST_RED_NM)
        double redNm,
    @Setting(
            value = "940",
            doc = "The infrared wavelength in nm, for the Beer-Lambert curve.",
            min = Extinction.LEAST_INFRARED_NM,
            max = Extinction.MOST_INFRARED_NM)
        double infraredNm,
    @Setting(
            value = "",
            doc =
                "Replaces Beer-Lambert by a polynomial in R, the constant first: 110, -25 means"
                    + " 110 - 25 R.")
        List<Double> polynomial,
    @Setting(value = "", doc = "Replaces Beer-Lambert by a table: its values of R, rising.")
        List<Double> tableRatios,
    @Setting(value = "", doc = "The table's SpO2 at each of its ratios.", min = 0, max = 110)
        List<Double> tablePercents,
    @Setting(
            value = "0.1",
            doc = "The perfusion index, in percent, under which SpO2 is withheld.",
            min = 0,
            max = 20)
        double leastPerfusionPercent)
    implements Serializable {

  public OximetrySettings {
    polynomial = List.copyOf(polynomial);
    tableRatios = List.copyOf(tableRatios);
    tablePercents = List.copyOf(tablePercents);
    CalibrationCurve unused = curve(redNm, infraredNm, polynomial, tableRatios, tablePercents);
  }

  public CalibrationCurve curve() {
    return curve(redNm, infraredNm, polynomial, tableRatios, tablePercents);
  }

  /** The saved state holds ratios, which no setting changes. */
  public String layout() {
    return "";
  }

  private static CalibrationCurve curve(
      double redNm,
      double infraredNm,
      List<Double> polynomial,
      List<Double> ratios,
      List<Double> percents) {
    if (ratios.isEmpty() && percents.isEmpty()) {
      return polynomial.isEmpty()
          ? new CalibrationCurve.BeerLambert(redNm, infraredNm)
          : new CalibrationCurve.Polynomial(polynomial);
    }
    if (!polynomial.isEmpty()) {
      throw new IllegalArgumentException("set either spo2.polynomial or an SpO2 table, not both");
    }
    return new CalibrationCurve.Table(ratios, percents);
  }
}
