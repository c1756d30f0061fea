package dev.latido.cli.analyze;

import static dev.latido.cli.analyze.SampleRecordingsTest.FOLDER;
import static dev.latido.cli.analyze.SampleRecordingsTest.SCENARIOS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalyzeCommandTest {
  @TempDir static Path folder;
  private static Path out;
  private static Run run;

  @BeforeAll
  static void analyseGoodRecordingsAndABrokenOne() throws IOException {
    Path broken =
        Files.writeString(
            folder.resolve("broken.hea"), "broken 1 250 100\nabsent.dat 16 200 16 0 0 0 0 II\n");
    Files.copy(FOLDER.resolve("pause.dat"), folder.resolve("pause.dat"));
    Path formula = Files.copy(FOLDER.resolve("pause.hea"), folder.resolve("=1+1.hea"));
    Path profiles =
        Files.writeString(
            folder.resolve("patients.yaml"),
            "- {patient_id: '=1+1', cohorts: quiet, muted: {type: ASYSTOLE, until: 1h}}");
    out = folder.resolve("out");
    run =
        Run.of(
            "analyze",
            FOLDER,
            broken,
            formula,
            "--out",
            out,
            "--waveforms",
            "--patients",
            profiles);
  }

  @ParameterizedTest
  @CsvSource({
    "beats, time_s rr_ms",
    "pulses, time_s pp_ms",
    "pairs, beat_time_s pulse_time_s arrival_ms rr_ms pp_ms error_percent",
    "vitals, time_s heart_rate_bpm ecg_rate_bpm pulse_rate_bpm spo2_percent breaths_per_min",
    "alerts, time_s alert_id type state priority onset_s",
    "late-potentials, time_s filter verdict qrsd_ms las40_ms rms40_uv noise_uv beats",
    "cleaned-ppg, time_s value",
    "coherence, time_s",
    "hrv, time_s"
  })
  void eachFileBeginsWithTheContractsColumnsAndHasRows(String name, String columns)
      throws IOException {
    List<String> lines = Files.readAllLines(out.resolve(name + ".csv"));
    assertThat(lines.get(0)).startsWith("patient_id," + columns.replace(' ', ','));
    assertThat(lines).hasSizeGreaterThan(1);
  }

  @Test
  void theBrokenFileIsNamedAndLosesNoOthersResults() throws IOException {
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("absent.dat");
    assertThat(
            rows("beats", "pause").stream()
                .mapToDouble(row -> Double.parseDouble(row[1]))
                .toArray())
        .containsExactly(SCENARIOS.get("pause").start().beatTimes(0, 60), within(0.01));
    assertThat(rows("vitals", "runner")).hasSize(30);
  }

  @Test
  void theEndOfARecordingIsNoSilenceAndProfilesApply() throws IOException {
    assertThat(rows("alerts", "pause"))
        .map(row -> row[3] + " " + row[4])
        .contains("ASYSTOLE RAISED", "ASYSTOLE CLEARED");
    assertThat(Files.readString(out.resolve("alerts.csv"))).doesNotContain("DEVICE_SILENT");
    assertThat(rows("beats", "'=1+1")).hasSameSizeAs(rows("beats", "pause"));
    assertThat(rows("alerts", "'=1+1")).noneMatch(row -> row[3].equals("ASYSTOLE"));
    assertThat(rows("aggregates", "")).anyMatch(row -> row[1].equals("quiet"));
  }

  @Test
  void resultsAreReplacedOnlyOnRequest() {
    Run again = Run.of("analyze", FOLDER.resolve("pause"), "--out", out);
    assertThat(again.code()).isEqualTo(2);
    assertThat(again.err()).contains("--overwrite").hasLineCount(1);
  }

  private static List<String[]> rows(String name, String patientId) throws IOException {
    return Files.readAllLines(out.resolve(name + ".csv")).stream()
        .map(line -> line.split(",", -1))
        .filter(row -> row[0].equals(patientId))
        .toList();
  }
}
