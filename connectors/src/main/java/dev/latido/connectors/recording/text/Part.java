package dev.latido.connectors.recording.text;

import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Columns that share a clock. Most files are one part. Where a slower sensor fills only some rows,
 * its columns are a part of their own, which has just those rows.
 */
record Part(int id, List<Integer> columns) {
  static final int DENSE = 0;

  /** A column that breaks off this often among its filled cells is slower, not just incomplete. */
  private static final double LEAST_BREAK_SHARE = 0.4;

  private static final int LEAST_BREAKS = 10;

  static List<Part> of(Layout layout, Map<Integer, Modality> modalities) {
    Map<Integer, List<Integer>> columns = new TreeMap<>();
    modalities.forEach(
        (column, modality) -> {
          int id = isSparse(layout.cells(column)) ? 1 + modality.ordinal() : DENSE;
          columns.computeIfAbsent(id, unused -> new ArrayList<>()).add(column);
        });
    return columns.entrySet().stream()
        .map(part -> new Part(part.getKey(), part.getValue()))
        .toList();
  }

  boolean has(String[] row) {
    return id == DENSE
        || columns.stream().anyMatch(column -> !Cells.isMissing(Cells.at(row, column)));
  }

  private static boolean isSparse(List<String> cells) {
    long filled = cells.stream().filter(cell -> !Cells.isMissing(cell)).count();
    long breaks =
        IntStream.range(1, cells.size())
            .filter(i -> Cells.isMissing(cells.get(i)) && !Cells.isMissing(cells.get(i - 1)))
            .count();
    return breaks >= LEAST_BREAKS && breaks >= LEAST_BREAK_SHARE * filled;
  }
}
