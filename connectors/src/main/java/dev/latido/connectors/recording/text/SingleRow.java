package dev.latido.connectors.recording.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** Reads a file whose samples all lie in one row as if they were a column. */
final class SingleRow extends InputStream {
  private static final int SNIFFED_CHARS = 1 << 16;

  /** Fewer cells could be one sample of many channels, and would be too few to analyse. */
  private static final int FEWEST_SAMPLES = 100;

  private final Reader reader;
  private final char mark;
  private final char[] buffer = new char[1 << 13];
  private int charsAbove;
  private boolean rowEnded;
  private char previous;
  private InputStream ready = InputStream.nullInputStream();

  private SingleRow(Reader reader, int charsAbove, char mark) {
    this.reader = reader;
    this.charsAbove = charsAbove;
    this.mark = mark;
  }

  /** Any other file comes back as it is. */
  static TextFile asColumn(TextFile file) {
    StringBuilder start = new StringBuilder();
    try (Reader reader = file.reader()) {
      for (int c; start.length() < SNIFFED_CHARS && (c = reader.read()) >= 0; ) {
        start.append((char) c);
      }
    } catch (IOException e) {
      return file;
    }
    String text = start.toString().stripTrailing();
    int above = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    String row = text.substring(above);
    char mark =
        "\t;"
            .chars()
            .filter(c -> row.indexOf(c) >= 0)
            .mapToObj(c -> (char) c)
            .findFirst()
            .orElse(row.contains(", ") || !row.strip().contains(" ") ? ',' : ' ');
    String[] cells = row.split(mark == ' ' ? " +" : String.valueOf(mark));
    long values = Stream.of(cells).filter(cell -> Cells.isValue(cell.strip())).count();
    boolean alone =
        text.substring(0, above)
            .lines()
            .allMatch(
                line ->
                    line.length() < FEWEST_SAMPLES * 2
                        && line.split(String.valueOf(mark)).length < FEWEST_SAMPLES / 2);
    return alone
            && values >= FEWEST_SAMPLES
            && 2 * values > cells.length
            && above < SNIFFED_CHARS / 2
        ? new TextFile(file.name(), () -> new SingleRow(file.reader(), above, mark))
        : file;
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.read() : -1;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    return length == 0 ? 0 : fill() ? ready.read(into, from, length) : -1;
  }

  private boolean fill() throws IOException {
    for (int count; ready.available() == 0 && (count = reader.read(buffer)) >= 0; ) {
      StringBuilder column = new StringBuilder();
      for (int i = 0; i < count; i++) {
        append(buffer[i], column);
      }
      ready = new ByteArrayInputStream(column.toString().getBytes(StandardCharsets.UTF_8));
    }
    return ready.available() > 0;
  }

  private void append(char c, StringBuilder column) throws IOException {
    if (charsAbove > 0) {
      charsAbove--;
      column.append(c);
    } else if (rowEnded && c > ' ') {
      throw new IOException("it has a row for each channel; give each channel a column");
    } else if (c == mark && mark != ' ') {
      // An empty cell is a missing sample, where an empty line would be skipped.
      column.append(previous == mark ? "NaN\n" : "\n");
    } else if (c != '[' && c != ']') {
      rowEnded |= c == '\n' || c == '\r';
      column.append(c == mark ? (previous == mark ? "" : "\n") : c);
    }
    previous = c == ' ' && mark != ' ' ? previous : c;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
