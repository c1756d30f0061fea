package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.clock.ClockFit;
import dev.latido.connectors.recording.clock.Timeline;
import dev.latido.connectors.result.SafeText;
import dev.latido.schema.ChunkLimits;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a whole text file, which checks every cell that may be used and fits the clocks.
 *
 * @param timelines by the id of each part that has rows
 * @param cutShort whether the file ends in the middle of a row, which is left out
 * @param filled the columns that hold at least one number
 */
record Scan(Map<Integer, Timeline> timelines, BitSet filled, int blankRows, boolean cutShort) {

  /** Needs a time column or a rate. */
  static Scan of(
      Layout layout,
      List<Part> parts,
      @Nullable TimeColumn time,
      double rateHz,
      long counterModulus) {
    List<NumberStyle> styles = layout.styles();
    ToDoubleFunction<String> clock = time == null ? unused -> 0 : time.reader(counterModulus);
    boolean counted = time == null || time.kind() == TimeColumn.Kind.COUNTER;
    List<ClockFit> fits =
        parts.stream()
            .map(part -> counted && part.id() == Part.DENSE ? new ClockFit(rateHz) : new ClockFit())
            .toList();
    int needed =
        1
            + Math.max(
                time == null ? 0 : time.index(),
                parts.stream().flatMap(part -> part.columns().stream()).reduce(0, Math::max));
    BitSet filled = new BitSet();
    try (Rows rows = layout.rows()) {
      long count = 0;
      boolean cutShort = false;
      for (String[] row; (row = rows.next(layout.separator())) != null; count++) {
        if (row.length < needed && count > 0 && rows.isUnfinished()) {
          cutShort = true;
          break;
        }
        if (row.length < needed || Cells.width(row) > layout.columns().size()) {
          throw rows.error(
              row.length == 1
                  ? SafeText.quoted(row[0]) + " is not a whole row"
                  : "has %d cells where the table has %d columns"
                      .formatted(row.length, layout.columns().size()));
        }
        if (row[0].equalsIgnoreCase("total") || row[0].equalsIgnoreCase("sum")) {
          throw rows.error("is a row of totals, not a sample; remove it");
        }
        double seconds = time == null ? count / rateHz : stamp(layout, time, clock, row, rows);
        for (int index = 0; index < parts.size(); index++) {
          if (parts.get(index).has(row)) {
            fits.get(index).add(seconds, rows.line());
          }
          for (int column : parts.get(index).columns()) {
            if (!Double.isNaN(value(layout, styles.get(column), column, row, rows))) {
              filled.set(column);
            }
          }
        }
      }
      Map<Integer, Timeline> timelines = new TreeMap<>();
      for (int index = 0; index < parts.size(); index++) {
        if (!fits.get(index).isEmpty()) {
          timelines.put(parts.get(index).id(), fits.get(index).finish());
        }
      }
      return new Scan(timelines, filled, rows.blankRows(), cutShort || rows.brokeOff());
    }
  }

  /** Returns a cell's number, or NaN for a missing one. */
  static double value(Layout layout, NumberStyle style, int column, String[] row, Rows rows) {
    String cell = Cells.at(row, column);
    double value = style.parse(cell);
    if (Double.isNaN(value)
        ? !Cells.isMissing(cell)
        : Math.abs(value) > ChunkLimits.LARGEST_VALUE) {
      String fault = Double.isNaN(value) ? " is not a number" : " is beyond the limit of 1e12";
      throw rows.error(
          SafeText.quoted(cell) + fault + " in column " + layout.columns().get(column).name());
    }
    return value;
  }

  private static double stamp(
      Layout layout, TimeColumn time, ToDoubleFunction<String> clock, String[] row, Rows rows) {
    String cell = row[time.index()];
    double seconds = clock.applyAsDouble(cell);
    if (!(Math.abs(seconds) < ChunkLimits.LARGEST_VALUE) && !Cells.isMissing(cell)) {
      throw rows.error(
          SafeText.quoted(cell)
              + " is not a time in column "
              + layout.columns().get(time.index()).name());
    }
    return seconds;
  }
}
