package dev.latido.connectors.recording.text;

import java.util.Locale;
import java.util.Set;

/** Tells the kinds of cell apart. */
final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "nat", "-", "--");

  private Cells() {}

  static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell is a number, a date or a time of day. */
  static boolean isValue(String cell) {
    return !Double.isNaN(NumberStyle.UNGROUPED.parse(cell)) || ClockText.matches(cell);
  }

  /** Returns a row's cell, which is empty if the row ends before it. */
  static String at(String[] row, int column) {
    return column < row.length ? row[column] : "";
  }

  /** The number of cells up to the last that holds anything. */
  static int width(String[] row) {
    int width = row.length;
    while (width > 0 && row[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }
}
