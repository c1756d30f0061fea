package dev.latido.pipeline.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.Settings;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileFileTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  @TempDir Path folder;

  @Test
  void readsEveryKindOfFieldAndKeepsAnIdAsTyped() throws IOException {
    List<PatientProfile> profiles =
        read(
            """
            patients:
              - patient_id: 0009
                cohorts: copd
                spo2_low_percent: 85
                spo2_calibration: {polynomial: [110, -25]}
                muted:
                  - {type: IRREGULAR_RHYTHM, until: 2h}
                  - {type: SPO2_LOW, until: 2030-01-02 01:00:00+0100}
              - {"patient_id": "b", "discharged": true}
            """);
    PatientProfile first = profiles.get(0);
    assertThat(first.getPatientId()).isEqualTo("0009");
    assertThat(first.getCohorts()).containsExactly("copd");
    assertThat(first.getSpo2LowPercent()).isEqualTo(85);
    assertThat(first.getSpo2Calibration().getPolynomial()).containsExactly(110.0, -25.0);
    assertThat(first.getMuted())
        .extracting(MutedAlert::getUntil)
        .containsExactly(NOW.plusSeconds(7200), NOW.plusSeconds(86_400));
    assertThat(profiles.get(1).getDischarged()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{patient_id: a} | a has a profile further up already",
        "{cohorts: x} | patient_id is missing",
        "{patient_id: b, spo2_low: 80} | spo2_low is not one of patient_id",
        "{patient_id: b, spo2_low_percent: low} | \"low\" is not a number",
        "{patient_id: b, heart_rate_low_bpm: 140} | must be under heart_rate_high_bpm",
        "{patient_id: b, muted: [{type: NOISE, until: 1h}]} | \"NOISE\" cannot be muted",
        "{patient_id: b, muted: [{type: SPO2_LOW}]} | until is missing",
        "{patient_id: b, muted: [{type: SPO2_LOW, until: 2030-01-02}]} | not a time with a zone",
        "{patient_id: b, spo2_calibration: {red_nm: 660}} | spo2_calibration needs one of"
      })
  void namesTheLineAndTheFault(String second, String message) {
    assertThatThrownBy(() -> read("- patient_id: a\n- " + second))
        .isInstanceOf(SettingException.class)
        .hasMessageContainingAll("patients.yaml line 2", message);
  }

  private List<PatientProfile> read(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("patients.yaml"), text);
    return ProfileFile.read(file, Settings.defaults(AlarmSettings.class), NOW);
  }
}
