package dev.latido.connectors.recording;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Modality;
import dev.latido.schema.SampleChunk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** What the readers' tests share. */
public final class Fixtures {
  private Fixtures() {}

  /** Takes flags as they are typed, such as {@code --rate, 250}. */
  public static Recording open(Path path, String... flags) {
    Map<String, List<String>> values = new HashMap<>();
    for (int i = 0; i < flags.length; i += 2) {
      values.computeIfAbsent(flags[i], unused -> new ArrayList<>()).add(flags[i + 1]);
    }
    Double rateHz =
        values.containsKey("--rate") ? Double.valueOf(values.get("--rate").get(0)) : null;
    return Recordings.open(
        path,
        ReadOptions.parse(
            values.getOrDefault("--channel", List.of()),
            rateHz,
            values.getOrDefault("--unit", List.of())));
  }

  /** Reads every chunk, and checks that the job would accept it. */
  public static List<SampleChunk> chunks(Recording recording) {
    List<SampleChunk> all = new ArrayList<>();
    try (Chunks chunks = recording.chunks()) {
      chunks.forEachRemaining(all::add);
    }
    all.forEach(chunk -> assertThatCode(() -> ChunkLimits.check(chunk)).doesNotThrowAnyException());
    return all;
  }

  public static float[][] ecg(Recording recording) {
    return recording.load(Modality.ECG).samples();
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns a header line and so many rows below it. */
  public static String table(String header, int rows, IntFunction<String> row) {
    return IntStream.range(0, rows)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
  }

  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public static byte[] int16(int... samples) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(samples).forEach(sample -> bytes.putShort((short) sample));
    return bytes.array();
  }

  public static byte[] zip(Map<String, String> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> file : new TreeMap<>(files).entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }

  /**
   * Returns an EDF or BDF file with an ECG of 100 samples a second, whose sample n is n - 50 and is
   * worth 10 µV above 1 mV, an EEG, and a data record of a second at each onset.
   */
  public static byte[] edf(String kind, double... onsets) {
    int width = kind.startsWith("BDF") ? 3 : 2;
    StringBuilder header =
        new StringBuilder(format("%-8s%-160s", width == 3 ? "ÿBIOSEMI" : "0", "X"));
    header.append(
        format(
            "02.03.2404.05.06%-8d%-44s%-8d%-8d%-4d",
            1024, kind.length() > 3 ? kind : "", onsets.length, 1, 3));
    String[][] fields = {
      {"16", "EEG Cz", "ECG II", kind.substring(0, 3) + " Annotations"},
      {"80", "", "", ""},
      {"8", "uV", "uV", ""},
      {"8", "-1", "-9000", "-1"},
      {"8", "1", "11000", "1"},
      {"8", "-9", "-1000", "-9"},
      {"8", "9", "1000", "9"},
      {"80", "", "", ""},
      {"8", "7", "100", "10"},
      {"32", "", "", ""}
    };
    for (String[] field : fields) {
      Arrays.stream(field, 1, 4)
          .forEach(value -> header.append(format("%-" + field[0] + "s", value)));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(header.toString().getBytes(StandardCharsets.ISO_8859_1));
    for (int record = 0; record < onsets.length; record++) {
      bytes.writeBytes(new byte[7 * width]);
      for (int i = 0; i < 100 * width; i++) {
        bytes.write((record * 100 + i / width - 50) >> (8 * (i % width)));
      }
      bytes.writeBytes(
          Arrays.copyOf(
              ("+" + onsets[record] + "\024\024").getBytes(StandardCharsets.US_ASCII), 10 * width));
    }
    return bytes.toByteArray();
  }
}
