package dev.latido.cli.detectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Run;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

/** Simulated records in the forms in which the public sets are published. */
class PublishedSetsTest {
  @TempDir Path folder;

  private double last(String file, String row, int column) throws IOException {
    return Files.readAllLines(folder.resolve("out").resolve(file)).stream()
        .filter(line -> line.contains(row))
        .map(line -> Double.parseDouble(line.split(",")[column]))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  private static String samples(DoubleStream seconds) {
    return seconds
        .mapToObj(time -> " " + (Math.round(300 * time) + 1))
        .collect(Collectors.joining());
  }

  @Test
  void capnoBaseHasItsLabelsInOneRow() throws IOException {
    SimulatedPatient patient = Scenario.seeded(1).ecg(300, "II").ppgRate(300).start();
    float[] ecg = patient.ecg().next(27_000)[0];
    float[] light = patient.ppg().next(27_000)[1];
    Path signal =
        Files.write(
            folder.resolve("0001_8min_signal.csv"),
            Stream.concat(
                    Stream.of("\"co2_y\",\"pleth_y\",\"ecg_y\""),
                    IntStream.range(0, ecg.length).mapToObj(i -> "0," + light[i] + "," + ecg[i]))
                .toList());
    double[] beats = patient.beatTimes(0, 90);
    // The labels leave ten seconds out, which they mark as an artefact.
    Files.writeString(
        folder.resolve("0001_8min_labels.csv"),
        "\"co2_startexp_x\",\"pleth_artif_x\",\"pleth_peak_x\",\"ecg_peak_x\",\"ecg_artif_x\",\"units_x\"\n%s,\"\",%s,%s,%s,\"samples\"\n"
            .formatted(
                samples(DoubleStream.iterate(1, time -> time < 90, time -> time + 4)),
                    samples(Arrays.stream(beats).map(time -> time + 0.35)),
                samples(Arrays.stream(beats).filter(time -> time < 40 || time > 50)),
                    samples(DoubleStream.of(39.9, 50.1))));
    Run.ok("evaluate", signal, "--rate=300", "--out", folder.resolve("out"));
    assertThat(last("detection.csv", "beats", 7)).isGreaterThan(99);
    assertThat(last("detection.csv", "pulses", 7)).isGreaterThan(97);
    assertThat(last("rates.csv", "breathing", 3)).isLessThan(0.5);
  }

  @Test
  void theSignalProcessingCupIsInMatFiles() throws IOException {
    SimulatedPatient patient =
        Scenario.seeded(2).heartRate(90).variability(0).ppgRate(125).accelerometerRate(125).start();
    List<float[]> rows =
        Stream.of(patient.ppg().next(7500), patient.accelerometer().next(7500))
            .flatMap(Stream::of)
            .toList();
    Matrix sig = Mat5.newMatrix(6, 7500);
    IntStream.range(0, 5 * 7500)
        .forEach(i -> sig.setDouble(1 + i / 7500, i % 7500, rows.get(i / 7500)[i % 7500]));
    Matrix trace = Mat5.newMatrix(26, 1);
    IntStream.range(0, 26).forEach(i -> trace.setDouble(i, 93));
    Path file = folder.resolve("DATA_01.mat");
    Mat5.writeToFile(Mat5.newMatFile().addArray("sig", sig), file.toFile());
    Mat5.writeToFile(
        Mat5.newMatFile().addArray("BPM0", trace), folder.resolve("DATA_01_BPMtrace.mat").toFile());
    Run.ok(
        "evaluate",
        file,
        "--rate=125",
        "--channel=2=ppg",
        "--channel=3=ppg",
        "--channel=4=acc",
        "--channel=5=acc",
        "--channel=6=acc",
        "--out",
        folder.resolve("out"));
    assertThat(last("rates.csv", "pulse_rate", 3)).isBetween(2.5, 3.5);

    assertThat(Run.of("inspect", file).err()).contains("has no variable fs");
    byte[] whole = Files.readAllBytes(folder.resolve("DATA_01_BPMtrace.mat"));
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      byte[] damaged =
          Arrays.copyOf(whole, whole.length - random.nextInt(2) * random.nextInt(whole.length));
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      Run run = Run.of("inspect", Files.write(file, damaged), "--rate=125");
      assertThat(run.err()).as("case %d", i).startsWith("latido: " + file).hasLineCount(1);
    }
  }

  @Test
  void theChallengeSaysInEachHeaderWhetherItsAlarmWasTrue() throws IOException {
    Path recordings = Run.ROOT.resolve("testdata/recordings");
    // The pause has long passed by the end, and the runner has none.
    for (String[] record : new String[][] {{"pause", "True"}, {"runner", "False"}}) {
      Files.copy(recordings.resolve(record[0] + ".dat"), folder.resolve(record[0] + ".dat"));
      Files.writeString(
          folder.resolve(record[0] + ".hea"),
          Files.readString(recordings.resolve(record[0] + ".hea"))
              + "#Asystole\n#"
              + record[1]
              + " alarm\n");
    }
    Run.ok("evaluate", folder, "--count-alerts", "--out", folder.resolve("out"));
    assertThat(Files.readAllLines(folder.resolve("out/alarm-scores.csv")))
        .contains("(all),0,1,0,1,0,100,16.666667");
    assertThat(last("alert-counts.csv", "(all)", 2)).isEqualTo(1);
  }
}
