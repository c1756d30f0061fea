package dev.latido.cli.sheet;

import dev.latido.cli.plot.Page;
import dev.latido.connectors.result.CsvTable;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.connectors.result.SafeText;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A small table of results that can be printed, saved as CSV and put on a page. */
public final class Sheet {
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  public Sheet(String... columns) {
    this.columns = List.of(columns);
  }

  /** Adds a cell for each column. A double is shown to two decimals, and NaN as absent. */
  public void add(Object... cells) {
    rows.add(List.of(cells));
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  /** The named columns alone. */
  public Sheet only(String... names) {
    Sheet narrow = new Sheet(names);
    for (List<Object> row : rows) {
      narrow.rows.add(narrow.columns.stream().map(name -> row.get(columns.indexOf(name))).toList());
    }
    return narrow;
  }

  /** Prints a title and aligned columns, unless there is no row. */
  public void print(String title, PrintWriter out) {
    if (isEmpty()) {
      return;
    }
    List<List<String>> lines = texts();
    lines.add(0, columns);
    int[] widths = new int[columns.size()];
    for (List<String> line : lines) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], line.get(i).length());
      }
    }
    out.println(title);
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - line.get(i).length());
        boolean number = rows.get(0).get(i) instanceof Number;
        text.append(number ? padding + line.get(i) : line.get(i) + padding).append("  ");
      }
      out.println(text.toString().stripTrailing());
    }
    out.println();
    out.flush();
  }

  public void save(OutputFolder folder, String name) {
    CsvTable table = folder.table(name, columns);
    rows.forEach(row -> table.row(row.toArray()));
  }

  public Page addTo(Page page) {
    return page.table(columns.stream().map(name -> name.replace('_', ' ')).toList(), texts());
  }

  private List<List<String>> texts() {
    List<List<String>> texts = new ArrayList<>();
    rows.forEach(row -> texts.add(row.stream().map(Sheet::text).toList()));
    return texts;
  }

  private static String text(Object cell) {
    if (cell instanceof Double value) {
      return Double.isFinite(value)
          ? BigDecimal.valueOf(value).setScale(2, RoundingMode.HALF_UP).toPlainString()
          : "-";
    }
    return SafeText.forTerminal(cell.toString());
  }
}
