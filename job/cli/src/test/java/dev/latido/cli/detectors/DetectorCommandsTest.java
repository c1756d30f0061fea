package dev.latido.cli.detectors;

import static dev.latido.cli.sheet.SheetCommands.number;
import static dev.latido.cli.sheet.SheetCommands.record;
import static dev.latido.cli.sheet.SheetCommands.rows;
import static dev.latido.cli.sheet.SheetCommands.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.cli.UsageException;
import dev.latido.cli.sheet.SheetCommands.Run;
import dev.latido.dsp.published.Source;
import dev.latido.simulator.RealRecordings;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetectorCommandsTest {
  private static final int RATE_HZ = 200;
  private static final Scenario CALM = Scenario.seeded(4).ecg(RATE_HZ, "II").ppgRate(RATE_HZ);

  @TempDir Path folder;

  @Test
  void eachLabelMatchesOneDetectionAtMost() {
    DetectionScore score =
        DetectionScore.of(new double[] {1, 2, 3, 4}, new double[] {0.9, 1.1, 2.15, 3.2, 4}, 0.15);
    assertThat(score).isEqualTo(new DetectionScore(3, 2, 1));
    assertThat(score.sensitivity()).isEqualTo(75);
    assertThat(score.predictivity()).isEqualTo(60);
    assertThat(score.f1()).isCloseTo(66.67, within(0.01));
  }

  @Test
  void evaluateCountsWrongLabelsAndSkipsExcludedSpans() throws Exception {
    Path header = bedside(0);
    double[] beats = CALM.start().beatTimes(0, 40);
    List<String> labels = new ArrayList<>(List.of("time_s"));
    beats[10] += 0.4;
    beats[30] += 0.4;
    Arrays.stream(beats).forEach(seconds -> labels.add(Double.toString(seconds)));
    Files.write(folder.resolve("bed.beats.csv"), labels);
    Files.writeString(folder.resolve("bed.beats-excluded.csv"), "start_s,end_s\n20,50\n");

    Run run = run(new EvaluateCommand(), header, "--out", folder.resolve("out"));

    assertThat(rows(folder.resolve("out/detection.csv")))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row).containsEntry("extra", "1").containsEntry("missed", "1");
              assertThat(number(row, "matched")).isEqualTo(CALM.start().beats(0, 20).size() - 1);
            });
    Map<String, String> intervals = rows(folder.resolve("out/intervals.csv")).get(0);
    assertThat(number(intervals, "hit_rate_percent")).isCloseTo(100, within(5.0));
    assertThat(number(intervals, "rr_ms")).isCloseTo(60_000 / 72.0, within(10.0));
    assertThat(number(intervals, "mean_error_percent")).isLessThan(1);
    assertThat(run.out()).contains("f1_percent", "hit_rate_percent");
    assertThat(run.err()).contains("its pulses have no labels");
  }

  @Test
  void flutterInAnnotationsIsNotScored() {
    Optional<Path> header = RealRecordings.find("mitdb/207.hea");
    assumeTrue(header.isPresent(), RealRecordings.ABSENT);
    Labels labels = Labels.beside(header.orElseThrow(), Source.ECG).orElseThrow();
    // The record's notes give 1,860 beats, and flutter from 25:40 to 27:17.
    assertThat(labels.score(new double[] {26 * 60}, 0.15))
        .isEqualTo(new DetectionScore(0, 0, 1860));
  }

  @Test
  void evaluateSaysWhereLabelsGo() throws IOException {
    Path header = record(folder.resolve("a"), RATE_HZ, List.of("II"), CALM.start().ecg().until(9));
    assertThatThrownBy(() -> run(new EvaluateCommand(), header))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("NAME.atr");
    Files.writeString(folder.resolve("a.beats.csv"), "time_s\n1\nsoon\n");
    assertThatThrownBy(() -> run(new EvaluateCommand(), header)).hasMessageContaining("line 3");
  }

  @Test
  void filterBankFindsTheBeatsUnderInterferenceThatHidesThem() throws Exception {
    run(new FilterBankCommand(), bedside(0.7), "--out", folder.resolve("out"));

    List<Map<String, String>> found = rows(folder.resolve("out/filter-bank-detection.csv"));
    assertThat(found.get(0)).containsEntry("signal", "ECG").containsEntry("filter", "chosen");
    assertThat(found.get(0).get("band_hz")).isNotEqualTo("0.1-10");
    assertThat(number(found.get(0), "events")).isCloseTo(48, within(1.0));
    assertThat(found.get(2)).containsEntry("filter", "none");
    assertThat(number(found.get(2), "f1_percent")).isLessThan(90);
    assertThat(found.get(3)).containsEntry("signal", "PPG");
    assertThat(number(found.get(3), "events")).isCloseTo(48, within(1.0));
    assertThat(rows(folder.resolve("out/filter-bank.csv"))).hasSize((4 + 5) * 4);
    assertThat(folder.resolve("out/filter-bank.html"))
        .content()
        .contains("30-40 Hz", "7-9 Hz", "Spectrum", "Histogram of the chosen band");
  }

  @Test
  void filterBankRefusesFlatLine() throws IOException {
    float[] flat = new float[30 * RATE_HZ];
    Arrays.fill(flat, 1);
    Path header = record(folder.resolve("flat"), RATE_HZ, List.of("II", "PLETH"), flat, flat);
    assertThatThrownBy(() -> run(new FilterBankCommand(), header, "--out", folder.resolve("out")))
        .isInstanceOf(UsageException.class);
  }

  /** 40 s of ECG, with a tremor of 3 Hz added, and a monitor's PLETH. */
  private Path bedside(double tremorMillivolts) throws IOException {
    SimulatedPatient patient = CALM.start();
    float[] ecg = patient.ecg().until(40)[0];
    float[] pleth = patient.ppg().until(40)[1];
    for (int i = 0; i < ecg.length; i++) {
      ecg[i] += (float) (tremorMillivolts * Math.sin(2 * Math.PI * 3 * i / RATE_HZ));
      pleth[i] = (110_000 - pleth[i]) / 1000;
    }
    return record(folder.resolve("bed"), RATE_HZ, List.of("II", "PLETH"), ecg, pleth);
  }
}
