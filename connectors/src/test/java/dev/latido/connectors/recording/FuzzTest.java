package dev.latido.connectors.recording;

import static dev.latido.connectors.recording.Fixtures.chunks;
import static dev.latido.connectors.recording.Fixtures.edf;
import static dev.latido.connectors.recording.Fixtures.format;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.table;
import static dev.latido.connectors.recording.Fixtures.write;
import static dev.latido.connectors.recording.Fixtures.zip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.schema.SampleChunk;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A damaged file is refused in one line when it is opened, or gives chunks that the job accepts.
 */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("latido.fuzz.rounds", 80);
  private static final List<String> TOKENS =
      List.of(
          "",
          "0",
          "-1",
          "1e308",
          "1e-300",
          "99999999",
          "4294967296",
          "NaN",
          "\"",
          "\n",
          ",",
          ";",
          " ",
          "\t",
          "\033[2J",
          "#",
          "~",
          "x",
          "(",
          ":",
          "/",
          "{",
          "00:00");

  @TempDir Path folder;

  private static Map<String, byte[]> seed(String format) {
    String e4 = table("1600000000.0\n64.0", 80, i -> i % 9 + ".5");
    Map<String, Object> files =
        switch (format) {
          case "r.hea" ->
              Map.of(
                  "r.hea",
                  "r 3 100/1 40 1:02:03 1/2/2003\nr.dat 212x2 200(3)/mV 12 0 0 1 0 II\nr.dat 212:2 9/NU 12 0 0 1 0 PLETH\ns.dat 8+3 1/g 8 0 0 1 0 ACC_X\n",
                  "r.dat",
                  new byte[180],
                  "s.dat",
                  e4);
          case "m.hea" ->
              Map.of(
                  "m.hea",
                  "m/4 1 100 90\nl 0\na 20\n~ 50\na 20\n",
                  "l.hea",
                  "l 1 100 0\n~ 0 1 8 0 0 0 0 II\n",
                  "a.hea",
                  "a 1 100 20\na.dat 311 1/uV 8 0 0 0 0 II\n",
                  "a.dat",
                  e4);
          case "r.edf" -> Map.of(format, edf("EDF+D", 0, 3));
          case "r.bdf" -> Map.of(format, edf("BDF", 0));
          case "r.csv" ->
              Map.of(
                  format,
                  table(
                      "Title\ntime,ecg,\"red\",acc_x\nms,uV,,",
                      40,
                      i -> i * 4 + "," + i % 7 + ".5,900," + (i % 2 == 0 ? "1" : "")));
          case "r.txt" -> Map.of(format, table("# fs = 100\nn ECG", 30, i -> i + " 0," + i));
          case "p_PPG.txt" ->
              Map.of(
                  format,
                  table(
                      "Phone timestamp;sensor timestamp [ns];channel 0",
                      30,
                      i -> format("2024-01-01T10:00:00.%03d;%d;5", i * 20, i * 20_000_000L)));
          case "d.csv" ->
              Map.of(
                  format, table("date;ppg", 30, i -> format("1 Feb 2024 10:00:00.%03d;5", i * 20)));
          case "o.txt" ->
              Map.of(
                  format,
                  table(
                      "# OpenSignals Text File Format\n# {\"a\": {\"sensor\": [\"ECG\"], \"column\": [\"nSeq\", \"A1\"], \"sampling rate\": 100, \"resolution\": [4, 10]}}",
                      20,
                      i -> i % 16 + "\t7"));
          case "BVP.csv" ->
              Map.of(
                  format,
                  e4,
                  "ACC.csv",
                  table("1600000001,1600000001,1600000001\n32,32,32", 9, i -> "1,2,3"));
          default -> Map.of(format, zip(Map.of("BVP.csv", e4)));
        };
    Map<String, byte[]> bytes = new TreeMap<>();
    files.forEach(
        (name, content) ->
            bytes.put(
                name,
                content instanceof String text
                    ? text.getBytes(StandardCharsets.UTF_8)
                    : (byte[]) content));
    return bytes;
  }

  private static byte[] damaged(byte[] bytes, Random random) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      // Headers are where a wrong byte does most.
      int at = (int) (Math.pow(random.nextDouble(), 2) * text.length());
      String token =
          random.nextInt(4) == 0
              ? String.valueOf((char) random.nextInt(256))
              : TOKENS.get(random.nextInt(TOKENS.size()));
      int removed =
          random.nextInt(20) == 0
              ? text.length()
              : random.nextBoolean() ? token.length() : random.nextInt(6);
      text = text.substring(0, at) + token + text.substring(Math.min(text.length(), at + removed));
    }
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "r.hea",
        "m.hea",
        "r.edf",
        "r.bdf",
        "r.csv",
        "r.txt",
        "d.csv",
        "p_PPG.txt",
        "o.txt",
        "BVP.csv",
        "s.zip"
      })
  void damageGivesOnlyClearErrors(String format) {
    Map<String, byte[]> files = seed(format);
    files.forEach((name, bytes) -> write(folder.resolve(name), bytes));
    assertThat(chunks(open(folder.resolve(format)))).isNotEmpty();
    Random random = new Random(format.hashCode());
    List<String> names = files.keySet().stream().filter(name -> !name.endsWith(".dat")).toList();
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String name = names.get(random.nextInt(names.size()));
      write(folder.resolve(name), damaged(files.get(name), random));
      refused += isRefused(folder.resolve(format)) ? 1 : 0;
      write(folder.resolve(name), files.get(name));
    }
    assertThat(refused).isBetween(1, ROUNDS - 1);
  }

  private static boolean isRefused(Path file) {
    Recording recording;
    try {
      recording = open(file);
    } catch (RecordingException refusal) {
      assertThat(refusal.getMessage())
          .doesNotContainPattern("\\p{Cntrl}|Exception")
          .hasSizeLessThan(2000);
      return true;
    }
    assertThat(recording.warnings()).noneMatch(warning -> warning.contains("\033"));
    List<SampleChunk> chunks = chunks(recording);
    for (SignalStream stream : recording.streams()) {
      assertThat(chunks)
          .filteredOn(chunk -> chunk.getModality() == stream.modality())
          .extracting(SampleChunk::getStartTime)
          .isSorted();
    }
    return false;
  }
}
