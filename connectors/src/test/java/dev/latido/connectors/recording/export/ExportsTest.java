package dev.latido.connectors.recording.export;

import static dev.latido.connectors.recording.Fixtures.chunks;
import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.format;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.table;
import static dev.latido.connectors.recording.Fixtures.write;
import static dev.latido.connectors.recording.Fixtures.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.Recordings;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.schema.Modality;
import dev.latido.schema.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportsTest {
  private static final Map<String, String> E4 =
      Map.of(
          "BVP.csv", table("1600000002.00\n64.000000", 128, i -> i + ".5"),
          "ACC.csv",
              table(
                  "1600000000.0, 1600000000.0, 1600000000.0\n32.0, 32.0, 32.0",
                  64,
                  i -> "-32,0,64"),
          "EDA.csv", "1600000000.0\n4.0\n0.1\n");

  @TempDir Path folder;

  @Test
  void anEmpaticaSessionIsOnePatientAsAFolderItsFilesOrItsZip() {
    E4.forEach((name, text) -> write(folder.resolve("s1").resolve(name), text));
    Recording unpacked = open(folder.resolve("s1/ACC.csv"));

    assertThat(Recordings.find(FileNames.list(folder.resolve("s1"))))
        .containsExactly(folder.resolve("s1"));
    assertThat(unpacked.patientId()).isEqualTo("s1");
    assertThat(unpacked.ignored()).singleElement().asString().startsWith("EDA.csv");
    assertThat(chunks(unpacked))
        .extracting(
            chunk ->
                chunk.getModality()
                    + " "
                    + Chunks.startSeconds(chunk)
                    + " "
                    + Samples.unpack(chunk)[0][0])
        .containsExactly(
            "ACCELEROMETER 0.0 -0.5", "ACCELEROMETER 1.0 -0.5", "PPG 2.0 0.5", "PPG 3.0 64.5");
    assertThat(chunks(open(write(folder.resolve("s1.zip"), zip(E4))))).isEqualTo(chunks(unpacked));
  }

  @Test
  void refusesAZipOfTwoSessions() {
    Path zip =
        write(
            folder.resolve("two.zip"),
            zip(Map.of("a/BVP.csv", E4.get("BVP.csv"), "b/BVP.csv", E4.get("BVP.csv"))));
    assertThatThrownBy(() -> open(zip)).hasMessageContaining("more than one session");
  }

  @Test
  void polarFilesWithOneNameAreOnePatientAlignedByTheSensorsClock() {
    for (String session : List.of("H10_1", "H10_2")) {
      write(
          folder.resolve(session + "_ECG.txt"),
          table(
              "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]",
              260,
              i ->
                  format(
                      "2024-01-01T10:00:0%d.000;%d;%.6f;500",
                      i / 73, 599_000_003_000_000_000L + Math.round(i * 1e9 / 130), i / 0.13)));
      write(
          folder.resolve(session + "_ACC.txt"),
          table(
              "Phone timestamp;sensor timestamp [ns];X [mg];Y [mg];Z [mg]",
              100,
              i ->
                  format(
                      "2024-01-01T10:00:0%d.000;%d;0;250;-1000",
                      i / 36, 599_000_000_000_000_000L + i * 20_000_000L)));
      write(folder.resolve(session + "_HR.txt"), "Phone timestamp;HR [bpm]\n");
    }
    List<Path> found = Recordings.find(FileNames.list(folder));
    Recording first = open(found.get(0));

    assertThat(found).hasSize(2);
    assertThat(first.patientId()).isEqualTo("H10_1");
    assertThat(first.streams()).extracting(SignalStream::rateHz).containsExactly(130.0, 50.0);
    assertThat(first.load(Modality.ACCELEROMETER).samples()[1][0]).isEqualTo(0.25f);
    assertThat(Arrays.copyOfRange(ecg(first)[0], 389, 391)).containsExactly(Float.NaN, 0.5f);
  }

  @Test
  void openSignalsCountsBecomeMillivoltsAndASkippedNumberALostSample() {
    String header =
        """
        # OpenSignals Text File Format
        # {"00:01": {"sensor": ["ECG", "EDA"], "column": ["nSeq", "I1", "A1", "A3"], "device": "bitalino_rev", \
        "sampling rate": 100, "resolution": [4, 1, 10, 10]}}
        # EndOfHeader""";
    Recording recording =
        open(
            write(
                folder.resolve("o.txt"),
                table(header, 40, i -> (i + (i > 14 ? 2 : 0)) % 16 + "\t0\t768\t1\t")));

    // (768 / 1024 - 1/2) * 3.3 V / 1100
    assertThat(Arrays.copyOfRange(ecg(recording)[0], 14, 18))
        .containsExactly(0.75f, Float.NaN, Float.NaN, 0.75f);
    assertThat(recording.ignored()).contains("A3 (sensor EDA)");
  }
}
