package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/**
 * A text file, on disk or in an archive, decoded as its byte-order mark says. Without a mark it is
 * UTF-16 if every other byte is zero, UTF-8 if its start is valid as that, and else Windows-1252.
 *
 * @param name what messages call it
 */
public record TextFile(String name, Opener opener) {
  private static final int SNIFFED_BYTES = 1 << 16;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** Opens the bytes anew each time. */
  public interface Opener {
    InputStream open() throws IOException;
  }

  /** A file whose name ends in {@code .gz} is unpacked as it is read. */
  public static TextFile of(Path file) {
    if (!FileNames.extension(file).equals("gz")) {
      return new TextFile(file.toString(), () -> Files.newInputStream(file));
    }
    return new TextFile(
        file.toString(),
        () -> {
          InputStream packed = Files.newInputStream(file);
          try {
            return new GZIPInputStream(packed, SNIFFED_BYTES);
          } catch (IOException failure) {
            packed.close();
            throw failure;
          }
        });
  }

  public Lines lines() {
    return new Lines(name, reader());
  }

  /** Returns up to this many lines from the start. */
  public List<String> head(int count) {
    List<String> head = new ArrayList<>();
    long chars = 0;
    try (Lines lines = lines()) {
      for (String line;
          head.size() < count
              && chars < 4L * Limits.MAX_LINE_CHARS
              && (line = lines.next()) != null; ) {
        head.add(line);
        chars += line.length();
      }
    }
    return head;
  }

  Reader reader() {
    try {
      InputStream bytes = new BufferedInputStream(opener.open(), SNIFFED_BYTES);
      try {
        return decoded(bytes);
      } catch (IOException | RecordingException failure) {
        bytes.close();
        throw failure;
      }
    } catch (IOException failure) {
      throw RecordingException.unreadable(name, failure);
    }
  }

  private Reader decoded(InputStream bytes) throws IOException {
    bytes.mark(SNIFFED_BYTES);
    byte[] start = bytes.readNBytes(SNIFFED_BYTES);
    bytes.reset();
    for (String marked : List.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE")) {
      byte[] mark = "\uFEFF".getBytes(Charset.forName(marked));
      int marks = 0;
      while ((marks + 1) * mark.length <= start.length
          && Arrays.equals(
              start, marks * mark.length, (marks + 1) * mark.length, mark, 0, mark.length)) {
        marks++;
      }
      if (marks > 0) {
        bytes.skipNBytes((long) marks * mark.length);
        return new InputStreamReader(bytes, Charset.forName(marked));
      }
    }
    return new InputStreamReader(bytes, unmarked(start));
  }

  private Charset unmarked(byte[] start) {
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
      controls += start[i] > 0 && start[i] < '\t' ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > start.length * 0.4
        && Math.min(zeros[0], zeros[1]) < start.length * 0.02) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    if (controls > 2 + start.length / 100) {
      throw RecordingException.in(
          name, "is neither text nor EDF, and has no WFDB header (.hea) beside it");
    }
    boolean whole = start.length < SNIFFED_BYTES;
    CharBuffer text = CharBuffer.allocate(start.length);
    return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(start), text, whole).isError()
        ? WINDOWS_1252
        : StandardCharsets.UTF_8;
  }
}
