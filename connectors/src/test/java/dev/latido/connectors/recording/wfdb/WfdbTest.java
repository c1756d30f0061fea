package dev.latido.connectors.recording.wfdb;

import static dev.latido.connectors.recording.Fixtures.chunks;
import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.int16;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.write;
import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.atIndex;

import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.Recordings;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.schema.Micros;
import dev.latido.schema.Modality;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SampleEncoding;
import dev.latido.schema.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WfdbTest {
  @TempDir Path folder;

  private Path record(String header, byte[] samples) {
    write(folder.resolve("r.dat"), samples);
    return write(folder.resolve("r.hea"), header);
  }

  /** The bytes are packed by hand from the format's description, for 1, -2, 100, -100. */
  @ParameterizedTest
  @CsvSource({
    "8, 01fd6680",
    "16, 0100feff64009cff",
    "24, 010000feffff6400009cffff",
    "32, 01000000feffffff640000009cffffff",
    "61, 0001fffe0064ff9c",
    "80, 817ee41c",
    "160, 0180fe7f64809c7f",
    "212, 01f0fe64f09c",
    "310, 0220fc1f3807",
    "311, 01f84f069c03"
  })
  void decodesEverySampleFormat(int format, String hex) {
    Path header = record("r 1 100 4\nr.dat " + format + " 1 12 0\n", HexFormat.of().parseHex(hex));
    // One byte cannot hold the step from 100 to -100.
    assertThat(ecg(open(header, "--channel", "1=ecg"))[0])
        .containsExactly(1, -2, 100, format == 8 ? -28 : -100);
  }

  @Test
  void appliesGainBaselineUnitAndByteOffsetAndMarksMissingSamples() {
    Path header =
        record(
            "# note\nr 2 100 2\nr.dat 16+2 2(10)/uV 16 0 0 0 0 II\nr.dat 16+2 0 12 100 0 0 0 V1\n",
            int16(7, 2010, 300, -32768, 0));
    assertThat(List.of(ecg(open(header))))
        .containsExactly(new float[] {1, NaN}, new float[] {1, -0.5f});
  }

  @Test
  void readsSeveralRatesInAFrameAndSkew() {
    Recording recording =
        open(
            record(
                "r 2 50 3\nr.dat 16x2 1 16 0 0 0 0 II\nr.dat 16:1 1/NU 16 0 0 0 0 PLETH\n",
                int16(1, 2, 10, 3, 4, 20, 5, 6, 30)));
    assertThat(recording.streams()).extracting(SignalStream::rateHz).containsExactly(100.0, 50.0);
    assertThat(ecg(recording)[0]).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(recording.load(Modality.PPG).samples()[0]).containsExactly(20, 30, NaN);
  }

  @Test
  void followsSignalsThatComeAndGoThroughSegments() {
    write(
        folder.resolve("layout.hea"),
        "layout 2 100 0\n~ 0 1/mV 16 0 0 0 0 II\n~ 0 1/mV 16 0 0 0 0 V\n");
    write(
        folder.resolve("a.hea"), "a 2 100 1\na.dat 16 1 16 0 0 0 0 V\na.dat 16 2 16 0 0 0 0 II\n");
    write(folder.resolve("a.dat"), int16(5, 8));
    write(folder.resolve("b.hea"), "b 1 100 2\nb.dat 16 1/uV 16 0 0 0 0 V\n");
    write(folder.resolve("b.dat"), int16(1000, 2000));
    Path header =
        write(
            folder.resolve("m.hea"),
            "m/4 2 100 303 10:00:01 02/03/2024\nlayout 0\na 1\n~ 300\nb 2\n");

    List<SampleChunk> chunks = chunks(open(header));

    assertThat(chunks).extracting(Chunks::startSeconds).containsExactly(0.0, 3.01);
    assertThat(Samples.unpack(chunks.get(0))).isDeepEqualTo(new float[][] {{4}, {5}});
    assertThat(List.of(Samples.unpack(chunks.get(1))))
        .containsExactly(new float[] {NaN, NaN}, new float[] {1, 2});
    assertThat(open(header).startedAt()).contains("2024-03-02 10:00:01");
    assertThat(Recordings.find(FileNames.list(folder))).containsExactly(header);
  }

  @Test
  void joinsFixedSegments() {
    record("r 1 100 2\nr.dat 16 1 16 0 0 0 0 II\n", int16(1, 2));
    assertThat(ecg(open(write(folder.resolve("m.hea"), "m/2 1 100 4\nr 2\nr 2\n")))[0])
        .containsExactly(1, 2, 1, 2);
  }

  @Test
  void interleavesLosslessChunksOfASecondByEndTime() {
    List<SampleChunk> chunks =
        chunks(
            open(
                record(
                    "r 2 128.5\nr.dat 16 1 16 0 0 0 0 II\nr.dat 16 1 16 0 0 0 0 PLETH\n",
                    new byte[4 * 300])));
    assertThat(chunks)
        .extracting(
            chunk ->
                chunk.getModality()
                    + " "
                    + Micros.of(chunk.getStartTime())
                    + " "
                    + Samples.count(chunk))
        .containsExactly(
            "ECG 0 129",
            "PPG 0 129",
            "ECG 1003891 129",
            "PPG 1003891 129",
            "ECG 2007782 42",
            "PPG 2007782 42");
    assertThat(chunks).extracting(SampleChunk::getEncoding).containsOnly(SampleEncoding.INT16);
  }

  @Test
  void averagesARateAboveTheJobsLimit() {
    Recording recording =
        open(
            record(
                "r 1 4000\nr.dat 16 1 16 0 0 0 0 II\n", int16(IntStream.range(0, 9001).toArray())));
    assertThat(recording.streams().get(0).rateHz()).isEqualTo(2000);
    assertThat(ecg(recording)[0]).startsWith(0.5f, 2.5f).contains(8998.5f, atIndex(4499));
    assertThat(Chunks.startSeconds(chunks(recording).get(2))).isEqualTo(2.000125);
  }

  @Test
  void opensARecordByAnyOfItsNames() {
    Path header = record("r 1 100\nr.dat 16 1 16 0 0 0 0 II\n", int16(1));
    assertThat(
            Recordings.find(List.of(folder.resolve("r"), folder.resolve("r.dat"), header, folder)))
        .containsExactly(header);
    assertThat(open(folder.resolve("r")).patientId()).isEqualTo("r");
  }

  @Test
  void warnsOfAWrongChecksumOnly() {
    assertThat(open(record("r 1 100 2\nr.dat 16 1 16 0 1 65535 0 II\n", int16(1, -2))).warnings())
        .isEmpty();
    assertThat(open(record("r 1 100 2\nr.dat 16 1 16 0 1 5 0 II\n", int16(1, -2))).warnings())
        .singleElement()
        .asString()
        .contains("checksum of II is -1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      r 1 100 9;r.dat 16+4         | r.dat byte 4: the file is truncated
      r 1 100;r.dat 516            | format 516 (FLAC)
      r 1 100;gone.dat 16          | gone.dat is missing
      r 1 100;../r.dat 16          | line 2: "../r.dat" lies outside
      r 2 100;r.dat 16             | line 3: the header ends before signal 2 of 2
      r 1 fast;r.dat 16            | line 1: the sampling rate "fast" is not a number
      r 99999999 100               | from 0 to 4096
      r 1 100 99999999999;r.dat 16 | the limit is 366
      r/1 1 100;r 2                | cannot have segments
      r 1 50;r.dat 16 1 8 0 0 0 0 II | ECG at 50 Hz; it needs 100
      """)
  void refusesABadHeaderWithItsCause(String lines, String message) {
    Path header = record(lines.replace(';', '\n'), int16(1, 2));
    assertThatThrownBy(() -> open(header))
        .isInstanceOf(RecordingException.class)
        .hasMessageContaining(message);
  }

  @Test
  void readsAnnotationsWithNotesAndLongSkips() {
    record("r 1 100\nr.dat 16\n", int16(0));
    Path file =
        write(
            folder.resolve("r.atr"),
            int16(
                28 << 10 | 10, 63 << 10 | 3, '(' | 'V' << 8, 'T', 59 << 10, 1, 4, 5 << 10 | 50, 0));
    assertThat(Annotations.read(file))
        .containsExactly(
            new Annotations.Annotation(0.1, '+', "(VT"), new Annotations.Annotation(656, 'V', ""));
  }

  @Test
  void readsASignalFileThatWasCutShortAsFarAsItIsWhole() {
    write(folder.resolve("r.dat"), Arrays.copyOf(int16(200, 400, 600, 800, 1000), 9));
    Recording cut =
        open(
            write(
                folder.resolve("r.hea"),
                "r 2 100 9\nr.dat 16 200 16 0 0 7 0 I\nr.dat 16 200 16 0 0 7 0 II\n"));
    assertThat(ecg(cut)).isDeepEqualTo(new float[][] {{1, 3}, {2, 4}});
    assertThat(cut.warnings()).singleElement().asString().contains("cut short; 2 of the 9");
  }
}
