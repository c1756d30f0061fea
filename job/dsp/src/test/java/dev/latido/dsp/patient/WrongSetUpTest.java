package dev.latido.dsp.patient;

import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.ECG_WRONG_UNIT;
import static dev.latido.dsp.alarm.AlertType.PPG_LIGHTS_SWAPPED;
import static dev.latido.dsp.alarm.AlertType.SPO2_LOW;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ACCELEROMETER;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.ECG;
import static dev.latido.dsp.patient.MonitoredPatient.Sensor.PPG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WrongSetUpTest {
  private static final Scenario PATIENT = Scenario.seeded(5);

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e3})
  void anEcgInVoltsOrMicrovoltsIsATechnicalAlertAndNoAsystole(double factor) {
    MonitoredPatient patient =
        new MonitoredPatient(PATIENT, 60, ECG).alter(ECG, (t, x) -> factor * x).run();

    assertThat(patient.raisedAt(ECG_WRONG_UNIT)).isBetween(10.0, 16.0);
    assertThat(patient.physiological()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 8})
  void aSmallOrATallEcgIsInTheRightUnit(double factor) {
    MonitoredPatient patient =
        new MonitoredPatient(PATIENT, 60, ECG).alter(ECG, (t, x) -> factor * x).run();

    assertThat(patient.raised()).isEmpty();
  }

  @Test
  void anAsystoleWithoutNoiseIsNoWrongUnit() {
    Scenario arrest = PATIENT.ecgNoise(0.001).with(Episode.pause(20, 60));

    assertThat(new MonitoredPatient(arrest, 70, ECG).run().raised()).containsExactly(ASYSTOLE);
  }

  @Test
  void exchangedLightsAreReported() {
    MonitoredPatient patient =
        new MonitoredPatient(PATIENT, 60, PPG, ACCELEROMETER).swap(PPG).runWithRestores();

    assertThat(patient.raisedAt(PPG_LIGHTS_SWAPPED)).isBetween(10.0, 25.0);
  }

  @Test
  void aDeepDesaturationIsNotTakenForExchangedLights() {
    Scenario falling = PATIENT.with(Episode.desaturation(20, 200, 50));

    MonitoredPatient patient = new MonitoredPatient(falling, 120, PPG, ACCELEROMETER).run();

    assertThat(patient.all(PpgFrame.class)).anyMatch(frame -> frame.saturation().ratio() > 1.5);
    assertThat(patient.raised()).containsExactly(SPO2_LOW);
  }
}
