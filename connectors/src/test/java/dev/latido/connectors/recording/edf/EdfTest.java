package dev.latido.connectors.recording.edf;

import static dev.latido.connectors.recording.Fixtures.chunks;
import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.edf;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdfTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"EDF", "EDF+C", "EDF+D", "BDF", "BDF+C", "BDF+D"})
  void readsMillivoltsWhateverTheFileIsCalled(String kind) {
    Recording recording = open(write(folder.resolve("night.rec"), edf(kind, 0.5, 1.5)));
    assertThat(recording.format()).isEqualTo(kind);
    assertThat(recording.startedAt()).contains("2024-03-02 04:05:06");
    assertThat(recording.streams().get(0).labels()).containsExactly("II");
    assertThat(recording.ignored()).singleElement().asString().startsWith("EEG Cz (");
    assertThat(ecg(recording)[0]).hasSize(200).startsWith(0.5f, 0.51f).endsWith(2.49f);
  }

  @Test
  void placesDiscontinuousRecordsAtTheirOnsets() {
    Recording recording = open(write(folder.resolve("d.edf"), edf("EDF+D", 0, 1, 7.25)));
    assertThat(chunks(recording)).extracting(Chunks::startSeconds).containsExactly(0.0, 1.0, 7.25);
    assertThat(recording.durationSeconds()).isEqualTo(8.25);
  }

  @Test
  void refusesRecordsThatOverlap() {
    Path file = write(folder.resolve("d.edf"), edf("EDF+D", 0, 0.5));
    assertThatThrownBy(() -> open(file)).hasMessageContaining("data record 2 starts before");
  }

  @Test
  void readsAFileThatWasCutShortAsFarAsItIsWhole() {
    Recording cut = open(write(folder.resolve("t.edf"), Arrays.copyOf(edf("EDF", 0, 1), 1400)));
    assertThat(ecg(cut)[0]).hasSize(100);
    assertThat(cut.warnings()).singleElement().asString().contains("cut short; 1 of the 2");
    Path empty = write(folder.resolve("e.edf"), Arrays.copyOf(edf("EDF", 0, 1), 1100));
    assertThatThrownBy(() -> open(empty))
        .hasMessageContaining("e.edf byte 1100: the file is truncated: it holds 0 of the 2");
  }

  @Test
  void countsTheRecordsWhenTheHeaderDoesNot() {
    byte[] bytes = edf("EDF", 0, 1, 2);
    bytes[236] = '-';
    bytes[237] = '1';
    assertThat(open(write(folder.resolve("open.edf"), bytes)).durationSeconds()).isEqualTo(3);
    bytes[236] = '0';
    bytes[237] = ' ';
    Recording unfinished = open(write(folder.resolve("zero.edf"), bytes));
    assertThat(unfinished.durationSeconds()).isEqualTo(3);
    assertThat(unfinished.warnings()).singleElement().asString().contains("never finished");
  }
}
