package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Units;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.result.SafeText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds where the numbers start among a file's first rows, and the names and units above them. */
final class HeaderSearch {
  private static final int JUDGED_ROWS = 200;

  private final List<Rows.Raw> head;
  private final Separator separator;
  private final BitSet valueColumns = new BitSet();
  private final List<Column> columns = new ArrayList<>();
  private final int usualLength;
  private int firstData;
  private boolean found;

  HeaderSearch(TextFile file, List<Rows.Raw> head, Separator separator) {
    this.head = head;
    this.separator = separator;
    List<Integer> plain =
        IntStream.range(0, head.size()).filter(i -> !head.get(i).isComment()).boxed().toList();
    List<String[]> last =
        plain.stream()
            .skip(Math.max(plain.size() / 2, plain.size() - JUDGED_ROWS))
            .map(this::cells)
            .toList();
    usualLength =
        last.stream()
            .mapToInt(row -> row.length)
            .sorted()
            .skip(last.size() / 2)
            .findFirst()
            .orElse(0);
    if (usualLength > Limits.MAX_CHANNELS) {
      throw RecordingException.in(
          file.name(),
          "has %d columns; the limit is %d, with one row for each sample"
              .formatted(usualLength, Limits.MAX_CHANNELS));
    }
    for (int column = 0; column < usualLength; column++) {
      int index = column;
      List<String> filled =
          last.stream()
              .map(row -> Cells.at(row, index))
              .filter(cell -> !Cells.isMissing(cell))
              .toList();
      valueColumns.set(column, filled.stream().filter(Cells::isValue).count() * 2 > filled.size());
    }
    firstData =
        IntStream.range(0, plain.size())
            .filter(
                i ->
                    isData(plain.get(i))
                        && !isStatement(plain.get(i))
                        && (i + 1 == plain.size() || !isText(cells(plain.get(i + 1)))))
            .map(plain::get)
            .findFirst()
            .orElseThrow(() -> noNumbers(file, plain));
    findNames();
    if (!found) {
      while (firstData > 0 && isDamagedData(firstData - 1)) {
        firstData--;
      }
      firstData += isNumbering(cells(firstData)) && firstData + 1 < head.size() ? 1 : 0;
      // A spreadsheet pads each row to the width of the statements above the samples.
      boolean padded =
          IntStream.range(0, firstData).anyMatch(this::isStatement)
              && last.stream().allMatch(row -> Cells.width(row) <= valueColumns.length());
      IntStream.rangeClosed(1, padded ? valueColumns.length() : usualLength)
          .forEach(n -> columns.add(new Column("column " + n, "")));
    }
  }

  /** The index in the head of the first row below the header. */
  int firstData() {
    return firstData;
  }

  List<Column> columns() {
    return List.copyOf(columns);
  }

  boolean found() {
    return found;
  }

  private void findNames() {

    // Among statements, a line that names no signal is one more of them, and may be about the
    // patient.
    boolean stated =
        IntStream.range(0, firstData).anyMatch(row -> Preamble.isStatement(head.get(row).text()));
    for (int row = firstData - 1; row >= 0 && !found; row--) {
      String[] names = aligned(cells(row));
      int above = neighbour(row, -1);
      boolean unitsBelowNames =
          Stream.of(row - 1, above)
              .anyMatch(
                  other ->
                      other >= 0
                          && isHeader(other, aligned(cells(other)))
                          && areUnitsOf(aligned(cells(other)), names));
      boolean damagedSample =
          row > 0
              && usualLength == 1
              && known(names) == 0
              && known(cells(row - 1)) > 0
              && names[0].matches("(?i).*\\d.*|#.*|-?inf.*");
      boolean remark =
          stated
              && known(names) == 0
              && usualLength == 1
              && head.get(row).text().matches(".*[:=,;\\t].*");
      if (!unitsBelowNames && !damagedSample && !remark && isHeader(row, names)) {
        take(row, names);
      }
    }
  }

  private void take(int row, String[] names) {
    found = true;
    int below = neighbour(row, 1);
    boolean unitsBelow =
        below < firstData && !isStatement(below) && areUnitsOf(names, aligned(cells(below)));
    String[] units = aligned(cells(unitsBelow ? below : Math.max(0, row - 1)));
    boolean hasUnits =
        unitsBelow
            || (row > 0
                && !isStatement(row - 1)
                && units.length == names.length
                && ColumnNames.isUnitsRow(units));
    String[] groups =
        row > 0 && known(names) == 0 && isHeader(row - 1, aligned(cells(row - 1)))
            ? aligned(cells(row - 1))
            : new String[0];
    for (int index = 0; index < Cells.width(names); index++) {
      Column column =
          ColumnNames.parse(
              known(groups) > 0
                  ? (Cells.at(groups, index) + " " + names[index]).strip()
                  : names[index]);
      String unit = hasUnits ? ColumnNames.unit(Cells.at(units, index)) : "";
      columns.add(
          unit.isEmpty() || (Units.isArbitrary(unit) && !column.unit().isEmpty())
              ? column
              : new Column(column.name(), unit));
    }
    firstData = (unitsBelow ? below : row) + 1;
  }

  /** Below names that are known, one known unit is enough, however the others are spelt. */
  private static boolean areUnitsOf(String[] names, String[] row) {
    return ColumnNames.isUnitsRow(row) || (known(names) > 0 && ColumnNames.mayBeUnitsRow(row));
  }

  private boolean isStatement(int row) {
    return Preamble.isStatement(head.get(row).text());
  }

  /** The next row in a direction that is no comment; it may lie outside the head. */
  private int neighbour(int row, int direction) {
    int next = row + direction;
    while (next >= 0 && next < head.size() && head.get(next).isComment()) {
      next += direction;
    }
    return next;
  }

  private boolean isHeader(int row, String[] names) {
    if (isStatement(row)) {
      return false;
    }
    int width = Cells.width(names);
    boolean wide = width >= valueColumns.length();
    boolean timeFirst = width > 1 && ColumnNames.isTime(ColumnNames.parse(names[0]));
    // Where spaces divide the cells, the words of a title could pass for names.
    boolean title =
        separator == Separator.SPACES
            && known(names) < width
            && isRising()
            && ColumnNames.isSignal(ColumnNames.parse(Cells.at(names, 0)));
    if (head.get(row).isComment()) {
      return wide
          && width <= usualLength
          && known(names) > 0
          && !title
          && (usualLength > 1 || !names[0].contains(" "));
    }
    if (Arrays.stream(names).allMatch(Cells::isMissing)) {
      return false;
    }
    if (!isText(names)) {
      return wide && timeFirst && row + 1 == firstData && width > 2;
    }
    return !title && (wide ? width <= usualLength || known(names) > 1 : known(names) > 1);
  }

  /** R writes no name above its row numbers. */
  private String[] aligned(String[] names) {
    boolean shifted =
        names.length == usualLength - 1
            && valueColumns.length() == usualLength
            && isCounting()
            && names.length > 0
            && !ColumnNames.isCounter(new Column(names[0], ""))
            && (names.length > 1 || !names[0].contains(" "));
    return shifted
        ? Stream.concat(Stream.of(""), Arrays.stream(names)).toArray(String[]::new)
        : names;
  }

  private boolean isCounting() {
    return firstData + 2 < head.size()
        && IntStream.of(0, 1)
            .allMatch(i -> firstNumber(firstData + i + 1) - firstNumber(firstData + i) == 1);
  }

  private boolean isRising() {
    return IntStream.range(firstData + 1, head.size())
        .noneMatch(row -> firstNumber(row) <= firstNumber(row - 1));
  }

  private double firstNumber(int row) {
    return NumberStyle.UNGROUPED.parse(Cells.at(cells(row), 0));
  }

  /** Whether a row is the 0, 1, 2 that pandas writes above columns with no names. */
  private static boolean isNumbering(String[] row) {
    int first = row[0].isEmpty() ? 1 : 0;
    return row.length > (first == 1 ? 1 : 2)
        && IntStream.range(first, row.length)
            .allMatch(i -> row[i].equals(Integer.toString(i - first)));
  }

  private static long known(String[] names) {
    return Arrays.stream(names)
        .limit(Limits.MAX_CHANNELS)
        .map(ColumnNames::parse)
        .filter(column -> ColumnNames.isSignal(column) || ColumnNames.isTime(column))
        .count();
  }

  private boolean isData(int row) {
    String[] cells = cells(row);
    return cells.length >= valueColumns.length()
        && valueColumns.stream().anyMatch(column -> Cells.isValue(cells[column]))
        && valueColumns.stream()
            .allMatch(c -> Cells.isMissing(cells[c]) || Cells.isValue(cells[c]));
  }

  /** Such a row must be refused with its line, not passed over as a title. */
  private boolean isDamagedData(int row) {
    String[] cells = cells(row);
    long values =
        valueColumns.stream().filter(column -> Cells.isValue(Cells.at(cells, column))).count();
    return !head.get(row).isComment()
        && !isStatement(row)
        && values * 2 > valueColumns.cardinality();
  }

  private boolean isText(String[] cells) {
    return valueColumns.stream().noneMatch(column -> Cells.isValue(Cells.at(cells, column)))
        && !Arrays.stream(cells).allMatch(Cells::isMissing);
  }

  private String[] cells(int row) {
    Rows.Raw raw = head.get(row);
    String text = raw.isComment() ? raw.text().replaceFirst("^\\s*[#%/`]+ ?", "") : raw.text();
    String[] cells = separator.split(text);
    if (separator == Separator.SPACES && cells.length > usualLength) {
      // Above aligned columns, a single space is part of a name such as "Lead II".
      String[] spaced = text.strip().split("\\s{2,}|\\t");
      return spaced.length == usualLength ? spaced : cells;
    }
    return cells;
  }

  private RecordingException noNumbers(TextFile file, List<Integer> plain) {
    Rows.Raw last =
        head.get(
            plain.stream()
                .skip(plain.size() / 2)
                .filter(row -> !Arrays.stream(cells(row)).allMatch(Cells::isValue))
                .findFirst()
                .orElse(0));
    return RecordingException.atLine(
        file.name(),
        last.line(),
        "rows of numbers are expected, but this one is " + SafeText.quoted(last.text()));
  }
}
