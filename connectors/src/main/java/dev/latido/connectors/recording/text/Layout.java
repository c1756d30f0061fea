package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.RecordingException;
import java.util.List;

/**
 * How a text recording is laid out, as its first rows show.
 *
 * @param preamble the titles and comments above the data
 * @param sample the first rows of data
 * @param lines the line of each of those rows
 */
public record Layout(
    TextFile file,
    Separator separator,
    List<String> preamble,
    List<Column> columns,
    boolean hasHeader,
    List<String[]> sample,
    List<Long> lines,
    List<NumberStyle> styles) {

  /** Enough rows for a clock of whole seconds to tick at the highest rate. */
  private static final int HEAD_ROWS = 5000;

  public static Layout of(TextFile given) {
    TextFile file = SingleRow.asColumn(given);
    List<Rows.Raw> head = Rows.head(file, HEAD_ROWS);
    Separator separator = Separator.detect(head);
    HeaderSearch search = new HeaderSearch(file, head, separator);
    List<Rows.Raw> data =
        head.stream().skip(search.firstData()).filter(row -> !row.isComment()).toList();
    List<String[]> sample = data.stream().map(row -> separator.split(row.text())).toList();
    List<String> preamble = head.stream().limit(search.firstData()).map(Rows.Raw::text).toList();
    List<Column> columns = new Preamble(preamble).complete(search.columns());
    return new Layout(
        file,
        separator,
        preamble,
        columns,
        search.found() || columns.stream().anyMatch(ColumnNames::isSignal),
        sample,
        data.stream().map(Rows.Raw::line).toList(),
        NumberStyle.of(sample, search.columns().size(), separator));
  }

  /**
   * For a format that names its columns elsewhere, and has this many rows of other numbers first.
   */
  public Layout with(List<Column> named, int skippedRows) {
    if (skippedRows >= sample.size()) {
      throw RecordingException.in(file.name(), "has no samples");
    }
    List<String[]> rest = sample.subList(skippedRows, sample.size());
    return new Layout(
        file,
        separator,
        preamble,
        named,
        true,
        rest,
        lines.subList(skippedRows, lines.size()),
        NumberStyle.of(rest, named.size(), separator));
  }

  /** Returns a sampled cell as a number or, for a date, as seconds since 1970; else NaN. */
  public double valueAt(int row, int column) {
    String cell = row < sample.size() ? Cells.at(sample.get(row), column) : "";
    return ClockText.hasTime(cell) ? new ClockText().next(cell) : NumberStyle.UNGROUPED.parse(cell);
  }

  List<String> cells(int column) {
    return sample.stream().map(row -> Cells.at(row, column)).toList();
  }

  NumberStyle style(int column) {
    return styles.get(column);
  }

  Rows rows() {
    return new Rows(file, lines.get(0));
  }
}
