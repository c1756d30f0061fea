package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.channel.ChannelNames;
import dev.latido.connectors.recording.channel.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What divides the cells of a row. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACES(' '),
  /** A single column, whose numbers may hold a decimal comma. */
  NONE('\n');

  private static final int SAMPLED_ROWS = 100;

  /** Between cells, but not before a unit in brackets, nor between a date and its time. */
  private static final Pattern GAP =
      Pattern.compile(
          "(?<![ \\t])[ \\t]++(?![(\\[]\\D)(?!(?<=\\d[-/.]\\d\\d |\\d[/.]\\d{4} )\\d\\d?:\\d\\d)(?!(?<=^(?i:date) )(?i:time)\\b)");

  private static final Pattern COMMA_NUMBER = Pattern.compile("[-+]?\\d+(,\\d+([eE][-+]?\\d+)?)?");
  private static final Pattern ONLY_AS_FRACTION = Pattern.compile("-0,\\d+|[-+]?\\d+,0\\d+");

  private final char mark;

  Separator(char mark) {
    this.mark = mark;
  }

  /** Judges by the last of a file's first rows, which are the likeliest to be data. */
  static Separator detect(List<Rows.Raw> head) {
    List<String> all = head.stream().filter(row -> !row.isComment()).map(Rows.Raw::text).toList();
    List<String> rows =
        all.subList(Math.max(all.size() / 2, all.size() - SAMPLED_ROWS), all.size());
    for (Separator separator : List.of(TAB, SEMICOLON, BAR)) {
      if (separator.dividesMost(rows) && separator.valueShare(rows) >= COMMA.valueShare(rows) / 2) {
        boolean padding =
            separator == TAB
                && Math.max(SPACES.valueShare(rows), COMMA.valueShare(rows)) > TAB.valueShare(rows);
        if (!padding) {
          return separator;
        }
      }
    }
    if (COMMA.dividesMost(rows) && COMMA.valueShare(rows) >= SPACES.valueShare(rows)) {
      return isOneColumn(head, all, rows) ? NONE : COMMA;
    }
    return SPACES.dividesMost(rows) ? SPACES : NONE;
  }

  String[] split(String row) {
    String[] cells;
    if (row.indexOf('"') >= 0) {
      cells = quoted(row);
    } else if (this == SPACES) {
      cells = GAP.split(row.trim());
    } else {
      cells = row.split(this == BAR ? "\\|" : String.valueOf(mark), -1);
    }
    for (int i = 0; i < cells.length; i++) {
      String cell = cells[i].replace('\u00a0', ' ').trim();
      boolean wrapped = cell.length() > 1 && cell.charAt(0) == '\'' && cell.endsWith("'");
      cells[i] = wrapped ? cell.substring(1, cell.length() - 1).trim() : cell;
    }
    return cells;
  }

  /** Takes quotes as RFC 4180 does, but also after a space, and keeps a stray one as text. */
  private String[] quoted(String row) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean inside = false;
    boolean begun = false;
    for (int i = 0; i < row.length(); i++) {
      char c = row.charAt(i);
      if (inside && row.startsWith("\"\"", i)) {
        cell.append(row.charAt(i++));
      } else if (c == '"' && (inside || !begun)) {
        inside = !inside;
        begun = true;
      } else if (inside || (c != mark && !(this == SPACES && c == '\t'))) {
        cell.append(c);
        begun |= c != ' ';
      } else if (begun || this != SPACES) {
        cells.add(cell.toString());
        cell.setLength(0);
        begun = false;
      }
    }
    if (begun || this != SPACES) {
      cells.add(cell.toString());
    }
    return cells.toArray(String[]::new);
  }

  private boolean dividesMost(List<String> rows) {
    return rows.stream().filter(row -> split(row).length > 1).count() * 2 > rows.size();
  }

  private double valueShare(List<String> rows) {
    return rows.stream()
        .flatMap(row -> Arrays.stream(split(row)))
        .filter(cell -> !cell.isEmpty())
        .mapToInt(cell -> Cells.isValue(cell) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** Tells {@code 0,25} in one column from the same text as two columns of whole numbers. */
  private static boolean isOneColumn(List<Rows.Raw> head, List<String> all, List<String> rows) {
    if (!rows.stream()
        .allMatch(
            row -> Cells.isMissing(row.trim()) || COMMA_NUMBER.matcher(row.trim()).matches())) {
      return false;
    }
    String header =
        all.stream()
            .takeWhile(row -> !COMMA_NUMBER.matcher(row.trim()).matches())
            .reduce("", (earlier, later) -> later);
    List<String> above =
        head.stream()
            .map(Rows.Raw::text)
            .takeWhile(row -> !COMMA_NUMBER.matcher(row.trim()).matches())
            .toList();
    boolean namesTwo =
        header.contains(",")
            && !Preamble.isStatement(header)
            && Stream.of(COMMA.split(header))
                .map(ColumnNames::parse)
                .anyMatch(column -> ColumnNames.isSignal(column) || ColumnNames.isTime(column));
    return !namesTwo
        && (new Preamble(above).statesOneChannel()
            || (!header.contains(",") && ChannelNames.recognise(header, "") instanceof Role.Wave)
            || rows.stream().anyMatch(row -> ONLY_AS_FRACTION.matcher(row.trim()).matches()));
  }
}
