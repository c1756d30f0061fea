package dev.latido.connectors.result;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows of CSV. Text never becomes a formula; null, NaN and infinity are empty cells. */
public final class CsvTable implements Closeable {
  private static final long[] POWERS_OF_TEN = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
  };

  private final CsvWriter csv;
  private final String[] cells;
  private int filled;
  private boolean closed;

  /** Writes the header. Closing the table closes the writer. */
  public CsvTable(Writer writer, List<String> columns) {
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(writer);
    cells = new String[columns.size()];
    row(columns.toArray());
  }

  /** Writes a whole row. A double keeps six decimals, and a float the digits that it has. */
  public void row(@Nullable Object... values) {
    for (Object value : values) {
      cell(value);
    }
    endRow();
  }

  public CsvTable cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return Math.abs(number) < 1e-3 ? shortest(number.floatValue()) : number(number, 6);
    }
    if (value instanceof Float number) {
      return shortest(number);
    }
    return add(value == null ? "" : SafeText.forCell(value.toString()));
  }

  /** Adds a number rounded to at most 9 decimals, without trailing zeros. */
  public CsvTable number(double value, int decimals) {
    double scaled = Math.abs(value) * POWERS_OF_TEN[decimals];
    if (!(scaled < 1e18)) {
      return add(Double.isFinite(value) ? Double.toString(value) : "");
    }
    long digits = Math.round(scaled);
    int places = decimals;
    while (places > 0 && digits % 10 == 0) {
      digits /= 10;
      places--;
    }
    StringBuilder text = new StringBuilder(value < 0 && digits != 0 ? "-" : "");
    long unit = POWERS_OF_TEN[places];
    text.append(digits / unit);
    if (places > 0) {
      int point = text.length();
      text.append(digits % unit + unit).setCharAt(point, '.');
    }
    return add(text.toString());
  }

  /** Ends a row that has a cell for each column. */
  public void endRow() {
    if (filled != cells.length) {
      throw new IllegalStateException("a row has " + filled + " of " + cells.length + " cells");
    }
    csv.writeRecord(cells);
    filled = 0;
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      csv.close();
    }
  }

  private CsvTable shortest(float value) {
    if (!Float.isFinite(value) || (Math.abs(value) < 1e7 && value == (int) value)) {
      return number(value, 0);
    }
    return add(Float.toString(value));
  }

  private CsvTable add(String cell) {
    if (filled == cells.length) {
      throw new IllegalStateException("a row has more than its " + cells.length + " cells");
    }
    cells[filled++] = cell;
    return this;
  }
}
