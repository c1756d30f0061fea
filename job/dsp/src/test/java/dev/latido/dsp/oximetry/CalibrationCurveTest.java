package dev.latido.dsp.oximetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationCurveTest {
  @Test
  void theDefaultGivesThePublishedValueAtARatioOfOne() {
    assertThat(curve(Map.of()).percentAt(1)).isCloseTo(73.9, within(0.05));
  }

  @Test
  void pureBloodGivesTheEndsOfTheScale() {
    CalibrationCurve curve = curve(Map.of("infrared-nm", "880"));

    assertThat(curve.percentAt(319.6 / 1154)).isCloseTo(100, within(1e-9));
    assertThat(curve.percentAt(3226.56 / 726.44)).isCloseTo(0, within(1e-9));
  }

  @Test
  void aPolynomialHasItsConstantFirst() {
    assertThat(curve(Map.of("polynomial", "110, -20, -4")).percentAt(0.5)).isEqualTo(99);
  }

  @ParameterizedTest
  @CsvSource({"0.25, 105", "0.75, 95", "1, 90", "1.5, 70", "2.5, 30"})
  void aTableJoinsItsPointsAndGoesOnBeyondThem(double ratio, double percent) {
    CalibrationCurve table =
        curve(Map.of("table-ratios", "0.5, 1, 2", "table-percents", "100, 90, 50"));

    assertThat(table.percentAt(ratio)).isCloseTo(percent, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "110 | '' | '' | 2 to 6 numbers",
        "-25, 110 | '' | '' | constant first",
        "'' | 0.5, 1 | 100 | 2 ratios but 1 percents",
        "'' | 1, 0.5 | 85, 100 | at point 2",
        "110, -25 | 0.5, 1 | 100, 85 | not both"
      })
  void anUnusableCurveIsRefusedWithTheCause(
      String polynomial, String ratios, String percents, String cause) {
    assertThatThrownBy(
            () ->
                curve(
                    Map.of(
                        "polynomial",
                        polynomial,
                        "table-ratios",
                        ratios,
                        "table-percents",
                        percents)))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(cause);
  }

  private static CalibrationCurve curve(Map<String, String> settings) {
    return Settings.of(OximetrySettings.class, settings).curve();
  }
}
