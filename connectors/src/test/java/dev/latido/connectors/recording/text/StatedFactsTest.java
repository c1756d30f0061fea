package dev.latido.connectors.recording.text;

import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.format;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.table;
import static dev.latido.connectors.recording.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.connectors.recording.Recording;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What devices and lab software write around their samples. */
class StatedFactsTest {
  @TempDir Path folder;

  /** A wave of 1 mV from top to bottom, in microvolts, with no leading zero after its point. */
  private static double microvolts(int sample) {
    return Math.rint(500 * Math.sin(sample / 9.0)) + 0.25;
  }

  private Recording read(String text, String... flags) {
    return open(write(folder.resolve("r.csv"), text), flags);
  }

  private static void assertIsTheWave(
      Recording recording, String label, double rateHz, int samples) {
    assertThat(recording.streams())
        .singleElement()
        .satisfies(
            stream -> {
              assertThat(stream.labels()).containsExactly(label);
              assertThat(stream.rateHz()).isCloseTo(rateHz, within(0.2));
            });
    float[] read = ecg(recording)[0];
    assertThat(read.length).isEqualTo(samples);
    assertThat(
            IntStream.range(0, samples)
                .filter(i -> !(Math.abs(read[i] - microvolts(i) / 1000) < 1e-6))
                .limit(5))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      Sample Rate,512 hertz                     | Lead,Lead I              | Unit,µV       | .  | 512
      Messrate,"511,844 Hertz"                  | Ableitung,Ableitung I    | Einheit,µV    | ,  | 511.844
      Fréquence d’échantillonnage,511,5 hertz   | Dérivation,Dérivation I  | Unité,µV      | ,  | 511.5
      Frecuencia de muestreo;500 hercios        | Derivación;Derivación I  | Unidad;µV     | ,  | 500
      サンプルレート,512ヘルツ                     | 誘導,第I誘導              | 単位,µV        | .  | 512
      ~# Sampling Rate (Hz):= 1,024~            | ~# Labels:= Lead I~      | ~# Units: uV~ | ,  | 1024
      % fs = 0.25 kHz                           | % channel: ECG I         | % unit = [uV] | .  | 250
      """)
  void aWatchsExportNeedsNoFlagAndItsOwnerStaysUnnamed(
      String rate, String lead, String unit, String point, double rateHz) {
    String above =
        String.join(
            "\n",
            "Name,Wearer Example",
            "Date of Birth,\"Jan 1, 1990\"",
            rate,
            "",
            lead,
            unit,
            "Classification,Sinus Rhythm",
            "");
    Recording recording =
        read(table(above, 700, i -> format("%.2f", microvolts(i)).replace(".", point)));
    assertIsTheWave(recording, "I", rateHz, 700);
    assertThat(
            List.of(
                    recording.warnings(),
                    recording.ignored(),
                    recording.signals(),
                    recording.startedAt())
                .toString())
        .doesNotContain("Wearer", "1990");
  }

  @Test
  void aWatchsExportThatASpreadsheetSavedAgainIsStillRead() {
    String above = "Sample Rate,250 hertz\nLead,Lead I\nUnit,µV\n,";

    assertIsTheWave(read(table(above, 700, i -> microvolts(i) + ",")), "I", 250, 700);
  }

  @Test
  void aRangeIsNoFactor() {
    Recording recording =
        read(
            table(
                "Interval=\t0.004 s\nChannelTitle=\tECG\tForce\nRange=\t500.0 µV\t10.000 V\nTopValue=\t2 mV\t5 V",
                700,
                i -> format("%.3f\t%.2f\t1", i * 0.004, microvolts(i))));
    assertIsTheWave(recording, "ECG", 250, 700);
  }

  @Test
  void aStatedRateSettlesAColumnThatCounts() {
    assertIsTheWave(
        read(table("samplingrate,256.0\ntimestamp,ecg_uV", 700, i -> i + "," + microvolts(i))),
        "ECG",
        256,
        700);
  }

  @Test
  void oddUnitsDoNotDisplaceTheNamesAndLeadsAreKnownByTheirElectrodes() {
    Recording recording =
        read(
            table(
                "S1_Timestamp;S1_ECG_LA-RA_24BIT;S1_ECG_LL-RA_24BIT;S1_ECG_Vx-RL_24BIT;Gyro;Mag;Baro;Skin\nms;uV;uV;uV;deg/s;local_flux;kPa;kOhms",
                700,
                i -> 4 * i + (";" + microvolts(i)).repeat(7)));
    assertThat(recording.streams().get(0).labels()).containsExactly("I", "II", "VX-RL");
    assertThat(recording.streams().get(0).rateHz()).isEqualTo(250);
  }

  @Test
  void aFirstColumnThatLooksLikeAKeyIsStillAName() {
    assertIsTheWave(
        read(
            table("subject,left", 700, i -> "x," + microvolts(i)),
            "--channel",
            "left=ecg",
            "--rate",
            "250"),
        "ECG",
        250,
        700);
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ", ", "\t", ";", "  "})
  void samplesMayLieInOneRow(String separator) {
    String row =
        IntStream.range(0, 200_000)
            .mapToObj(i -> "" + microvolts(i))
            .collect(Collectors.joining(separator));
    assertIsTheWave(read("# fs=250\nECG" + separator + row + "\n"), "ECG", 250, 200_000);
    assertThatThrownBy(() -> read(row + "\n" + row, "--rate", "250", "--channel", "1=ecg"))
        .hasMessageContaining("give each channel a column");
  }

  @Test
  void aFileThatBreaksOffIsReadToItsLastWholeRow() throws IOException {
    String whole = table("time_ms,ecg_uV", 30_000, i -> 4 * i + "," + microvolts(i));
    Recording cut = read(whole + "1200");
    assertIsTheWave(cut, "ECG", 250, 30_000);
    assertThat(cut.warnings()).singleElement().asString().contains("cut short");

    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(whole.getBytes(StandardCharsets.UTF_8));
    }
    Recording half =
        open(
            write(
                folder.resolve("r.csv.gz"),
                Arrays.copyOf(packed.toByteArray(), packed.size() / 2)));
    assertThat(half.durationSeconds()).isBetween(40.0, 80.0);
    assertThat(half.warnings()).singleElement().asString().contains("cut short");
  }

  @Test
  void aUnitThatIsAThousandTimesOffGetsTheFlagThatMendsIt() {
    String small = table("time_ms,ecg_uV", 2000, i -> 4 * i + "," + microvolts(i) / 1000);
    assertThat(read(small).warnings())
        .singleElement()
        .asString()
        .contains("too small", "--unit ecg=mV");
    assertThat(read(small, "--unit", "ecg=mV").warnings()).isEmpty();
    assertThat(read(small, "--unit", "ecg=V").warnings())
        .singleElement()
        .asString()
        .contains("too large", "--unit ecg=mV");
  }

  @Test
  void swappedLightsGetTheFlagsThatMendThem() {
    String swapped =
        table(
            "time_ms,red,ir",
            1500,
            i ->
                format(
                    "%d,%.0f,%.0f",
                    40 * i, 90_000 + 1800 * Math.sin(i / 3.3), 100_000 + 1000 * Math.sin(i / 3.3)));
    assertThat(read(swapped).warnings())
        .singleElement()
        .asString()
        .contains("swapped", "--channel 2=ppg:infrared --channel 3=ppg:red");
    assertThat(read(swapped, "--channel", "2=ppg:infrared", "--channel", "3=ppg:red").warnings())
        .isEmpty();
  }
}
