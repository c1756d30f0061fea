package dev.latido.cli.analyze;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.cli.Run;
import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.Recordings;
import dev.latido.schema.Modality;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.SimulatedSignal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recordings in testdata are the simulator's. -Dlatido.rewrite=true writes them again. */
class SampleRecordingsTest {
  static final Path FOLDER = Run.ROOT.resolve("testdata/recordings");
  static final int SECONDS = 60;

  private static final Scenario WEARABLE =
      Scenario.seeded(21).ecg(125, "II").ppgRate(125).accelerometerRate(125);
  static final Map<String, Scenario> SCENARIOS =
      Map.of(
          "pause", WEARABLE.with(Episode.pause(30, 7)),
          "runner", WEARABLE.heartRate(115).with(Episode.running(10, 50, 160)),
          "frank",
              Scenario.seeded(22)
                  .ecg(1000, "X", "Y", "Z")
                  .with(Episode.latePotentials(0, SECONDS, 0)));

  private record Column(String name, String unit, double gain, float[] values) {}

  @ParameterizedTest
  @ValueSource(strings = {"pause", "runner", "frank"})
  void holdsItsScenariosEcg(String name) throws IOException {
    if (Boolean.getBoolean("latido.rewrite")) {
      write(name, SCENARIOS.get(name).start());
    }
    float[][] stored =
        Recordings.open(FOLDER.resolve(name + ".hea"), ReadOptions.NONE)
            .load(Modality.ECG)
            .samples();
    assertThat(stored[0])
        .containsExactly(SCENARIOS.get(name).start().ecg().until(SECONDS)[0], within(0.001f));
  }

  private static void write(String name, SimulatedPatient patient) throws IOException {
    List<Column> columns = new ArrayList<>(columns(patient.ecg(), "", "mV", 2000));
    if (patient.ppg().rateHz() == patient.ecg().rateHz()) {
      columns.addAll(columns(patient.ppg(), "", "NU", 0.25));
      columns.addAll(columns(patient.accelerometer(), "ACC_", "g", 4096));
    }
    int length = columns.get(0).values.length;
    ByteBuffer data =
        ByteBuffer.allocate(2 * length * columns.size()).order(ByteOrder.LITTLE_ENDIAN);
    StringBuilder header =
        new StringBuilder(
            "%s %d %d %d\n".formatted(name, columns.size(), length / SECONDS, length));
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      short checksum = 0;
      for (int i = 0; i < length; i++) {
        short sample = (short) Math.round(column.values[i] * column.gain);
        data.putShort(2 * (i * columns.size() + c), sample);
        checksum += sample;
      }
      header.append(
          "%s.dat 16 %s(0)/%s 16 0 %d %d 0 %s\n"
              .formatted(
                  name, column.gain, column.unit, data.getShort(2 * c), checksum, column.name));
    }
    Files.createDirectories(FOLDER);
    Files.writeString(
        FOLDER.resolve(name + ".hea"), header + "# Simulated. No person was recorded.\n");
    Files.write(FOLDER.resolve(name + ".dat"), data.array());
  }

  private static List<Column> columns(
      SimulatedSignal signal, String prefix, String unit, double gain) {
    float[][] samples = signal.until(SECONDS);
    List<Column> columns = new ArrayList<>();
    for (int c = 0; c < samples.length; c++) {
      columns.add(new Column(prefix + signal.labels().get(c), unit, gain, samples[c]));
    }
    return columns;
  }
}
