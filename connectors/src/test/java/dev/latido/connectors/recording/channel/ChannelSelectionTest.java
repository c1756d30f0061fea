package dev.latido.connectors.recording.channel;

import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.table;
import static dev.latido.connectors.recording.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.schema.Modality;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelSelectionTest {
  @TempDir Path folder;

  private Path file(String header, IntFunction<String> values) {
    return write(
        folder.resolve("r.csv"),
        table("time_s," + header, 500, i -> i / 250.0 + "," + values.apply(i)));
  }

  @ParameterizedTest
  @CsvSource({
    "MLII,mV,ECG,MLII",
    "avr,mV,ECG,aVR",
    "vx,mV,ECG,X",
    "Lead II,,ECG,II",
    "ECG V1,uV,ECG,V1",
    "EKG 2,,ECG,ECG2",
    "ecg_y,,ECG,ECG",
    "Z,µV,ECG,Z",
    "Z,mg,ACCELEROMETER,Z",
    "accX,,ACCELEROMETER,X",
    "ay,,ACCELEROMETER,Y",
    "Acceleration z,m/s^2,ACCELEROMETER,Z",
    "Pleth,NU,PPG,PLETH",
    "PPG_IR,,PPG,INFRARED",
    "ir_led,,PPG,INFRARED",
    "RedValue,,PPG,RED",
    "PPG green,,PPG,GREEN",
    "PPG2,V,PPG,PPG2"
  })
  void recognisesUsualNames(String name, String unit, Modality modality, String label) {
    assertThat(ChannelNames.recognise(name, Objects.toString(unit, "")))
        .isEqualTo(new Role.Wave(modality, label));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RESP",
        "ABP",
        "ECG_Rate",
        "ecg peaks",
        "PPG quality",
        "gyro_x",
        "EMG I",
        "accuracy",
        "filtered",
        "pulse",
        "SpO2"
      })
  void passesOverOtherSignalsAndDerivedValues(String name) {
    assertThat(ChannelNames.recognise(name, "mV")).isInstanceOf(Role.Ignored.class);
  }

  @ParameterizedTest
  @CsvSource({
    "ECG (µV),1500",
    "ecg_uV,1500",
    "ECG [V],0.0015",
    "ECG/mV,1.5",
    "ecg,1500",
    "ecg,0.0015",
    "ecg,1.5"
  })
  void convertsEcgToMillivoltsAndSaysWhenItInfersTheUnit(String header, String peak) {
    Recording recording = open(file(header, i -> i % 100 == 0 ? peak : "0"));
    assertThat(ecg(recording)[0][0]).isCloseTo(1.5f, within(1e-6f));
    assertThat(recording.warnings()).hasSize(header.equals("ecg") ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "acc_z (mg),1000",
    "acc_z [m/s²],9.80665",
    "acc_z_m_s2,9.80665",
    "acc_z,9.80665",
    "acc_z,1000",
    "acc_z,1"
  })
  void convertsAccelerationToG(String header, String gravity) {
    assertThat(open(file(header, i -> gravity)).load(Modality.ACCELEROMETER).samples()[0][0])
        .isCloseTo(1, within(1e-6f));
  }

  @Test
  void leavesOutCountsOfAccelerationUntilTheirUnitIsGiven() {
    Path file = file("ppg,acc_z", i -> i + ",16384");
    assertThat(open(file).ignored()).singleElement().asString().contains("acc_z", "--unit acc=");
    assertThat(open(file, "--unit", "acc=1/16384g").load(Modality.ACCELEROMETER).samples()[0][0])
        .isEqualTo(1);
  }

  @Test
  void refusesBareAxesUntilAUnitSettlesThem() {
    Path file = file("x,y,z", i -> "0,0,1");
    assertThatThrownBy(() -> open(file)).hasMessageContaining("--unit mV or --unit g");
    assertThat(open(file, "--unit", "mV").stream(Modality.ECG)).isPresent();
    assertThat(open(file, "--unit", "g").stream(Modality.ACCELEROMETER)).isPresent();
  }

  @Test
  void flagsOverrideNamesAndUnits() {
    Recording recording =
        open(
            file("a (mV),ecg,c", i -> "1000,2,3"),
            "--channel",
            "A (mV)=ecg:v2",
            "--unit",
            "a=uV",
            "--channel",
            "ecg=ignore",
            "--channel",
            "4=ppg:ir");
    assertThat(recording.streams())
        .extracting(SignalStream::labels)
        .containsExactly(List.of("V2"), List.of("INFRARED"));
    assertThat(ecg(recording)[0][0]).isEqualTo(1);
  }

  @Test
  void namesTheChannelsBeyondAStreamsLimit() {
    String header =
        IntStream.rangeClosed(1, 9).mapToObj(n -> "ppg" + n).collect(Collectors.joining(","));
    assertThat(open(file(header, i -> "1,2,3,4,5,6,7,8,9")).ignored())
        .singleElement()
        .asString()
        .startsWith("ppg9 (PPG has at most 8");
  }
}
