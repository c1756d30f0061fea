package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.result.SafeText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Streams a delimited table by column name, in any of the spellings that recordings may have. Names
 * match whatever their letter case, spaces and punctuation. Errors name the file and the line.
 */
public final class Table implements AutoCloseable {
  private static final int HEAD_ROWS = 500;

  private final String file;
  private final Separator separator;
  private final List<String> columns;
  private final List<NumberStyle> styles;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final Rows rows;
  private String[] cells = {};

  private Table(TextFile text, List<String> required) {
    file = text.name();
    List<Rows.Raw> head = Rows.head(text, HEAD_ROWS);
    separator = Separator.detect(head);
    List<Rows.Raw> uncommented = head.stream().filter(row -> !row.isComment()).toList();
    List<String[]> split = uncommented.stream().map(row -> separator.split(row.text())).toList();
    if (split.isEmpty()) {
      throw RecordingException.in(file, "holds only comments");
    }
    int header = header(split, required);
    columns = List.of(split.get(header)).subList(0, Cells.width(split.get(header)));
    required.forEach(this::index);
    int first = header + 1;
    if (first < split.size() && ColumnNames.isUnitsRow(split.get(first))) {
      first++;
    }
    styles = NumberStyle.of(split.subList(first, split.size()), columns.size(), separator);
    rows = new Rows(text, first < split.size() ? uncommented.get(first).line() : Long.MAX_VALUE);
  }

  /** Opens a table, and refuses one that lacks a required column. */
  public static Table open(Path file, String... required) {
    return new Table(TextFile.of(file), List.of(required));
  }

  public List<String> columns() {
    return columns;
  }

  public boolean has(String column) {
    return find(columns, column) >= 0;
  }

  /** Moves to the next row, and returns false after the last. */
  public boolean next() {
    String[] row = rows.next(separator);
    cells = row != null ? row : new String[0];
    if (Cells.width(cells) > columns.size()) {
      throw error(
          "has %d cells, but the header has %d".formatted(Cells.width(cells), columns.size()));
    }
    return row != null;
  }

  /** Returns a cell of the current row, trimmed. */
  public String text(String column) {
    return Cells.at(cells, index(column));
  }

  /** Returns a number that must be there. */
  public double number(String column) {
    double value = styles.get(index(column)).parse(text(column));
    if (Double.isNaN(value)) {
      throw error(SafeText.quoted(text(column)) + " is not a number in column " + column);
    }
    return value;
  }

  /** Returns NaN for a cell that is empty or says NaN, NA or null. */
  public double numberOrNaN(String column) {
    return Cells.isMissing(text(column)) ? Double.NaN : number(column);
  }

  /** Returns an error to throw, which names the current line. */
  public RecordingException error(String cause) {
    return rows.error(cause);
  }

  @Override
  public void close() {
    rows.close();
  }

  private int index(String column) {
    int index = indexes.computeIfAbsent(column, name -> find(columns, name));
    if (index < 0) {
      String found =
          columns.stream().limit(20).map(SafeText::quoted).collect(Collectors.joining(", "));
      throw RecordingException.in(file, "has no column " + column + "; its columns are " + found);
    }
    return index;
  }

  /** The first row with every required name, or else the first that is as wide as the data. */
  private static int header(List<String[]> rows, List<String> required) {
    int width = Cells.width(rows.get(rows.size() - 1));
    Predicate<String[]> named =
        row ->
            !required.isEmpty()
                && required.stream().allMatch(name -> find(List.of(row), name) >= 0);
    Predicate<String[]> wide = row -> Cells.width(row) >= width;
    return Stream.of(named, wide.and(row -> Arrays.stream(row).noneMatch(Cells::isValue)), wide)
        .flatMap(
            test -> IntStream.range(0, rows.size()).filter(i -> test.test(rows.get(i))).boxed())
        .findFirst()
        .orElse(0);
  }

  private static int find(List<String> names, String wanted) {
    int exact = names.indexOf(wanted);
    return exact >= 0 ? exact : names.stream().map(Table::plain).toList().indexOf(plain(wanted));
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
  }
}
