package dev.latido.connectors.recording.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Reads numbers with a decimal point or comma, and with or without thousands separators. Only a
 * number such as 1,234 or 1.234 could be read in two ways; its column's style settles that.
 */
public enum NumberStyle {
  UNGROUPED,
  GROUPED_BY_COMMA,
  GROUPED_BY_POINT;

  private static final int EXACT_DIGITS = 15;
  private static final int MAX_CHARS = 64;
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_DIGITS + 1).toArray();
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([., '])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");

  /** Returns each column's style, from its own cells or else from those of the other columns. */
  static List<NumberStyle> of(List<String[]> rows, int columns, Separator separator) {
    List<Set<NumberStyle>> evidence = new ArrayList<>();
    Set<NumberStyle> inFile = new HashSet<>();
    for (int column = 0; column < columns; column++) {
      int index = column;
      evidence.add(
          evidence(rows.stream().map(row -> tidy(Cells.at(row, index))).distinct().toList()));
      inFile.addAll(evidence.get(column));
    }
    NumberStyle usual = separator == Separator.COMMA ? GROUPED_BY_COMMA : UNGROUPED;
    return evidence.stream()
        .map(own -> own.isEmpty() ? inFile : own)
        .map(
            styles ->
                styles.isEmpty()
                    ? usual
                    : styles.size() == 1 ? styles.iterator().next() : UNGROUPED)
        .toList();
  }

  /** Returns NaN for what is not a finite number. */
  double parse(String cell) {
    long digits = 0;
    int count = 0;
    int point = -1;
    boolean negative = cell.startsWith("-");
    for (int i = negative ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9' && count < EXACT_DIGITS) {
        digits = digits * 10 + (c - '0');
        count++;
      } else if (c == (this == GROUPED_BY_POINT ? ',' : '.') && point < 0) {
        point = count;
      } else {
        return parseUnusual(tidy(cell));
      }
    }
    double size = count == 0 ? Double.NaN : digits / POWERS_OF_TEN[point < 0 ? 0 : count - point];
    return negative ? -size : size;
  }

  private double parseUnusual(String cell) {
    if (cell.length() > MAX_CHARS) {
      return Double.NaN;
    }
    boolean grouped =
        this != UNGROUPED
            && cell.indexOf(this == GROUPED_BY_COMMA ? ',' : '.') >= 0
            && EITHER.matcher(cell).matches();
    String plain = cell;
    if (grouped || !PLAIN.matcher(cell).matches()) {
      Matcher groups = GROUPED.matcher(cell);
      if (!groups.matches()) {
        return Double.NaN;
      }
      plain = cell.replace(groups.group(1), "");
    }
    double value = Double.parseDouble(plain.replace(',', '.'));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static Set<NumberStyle> evidence(List<String> cells) {
    Set<NumberStyle> styles = new HashSet<>();
    Set<NumberStyle> ifWhole = new HashSet<>();
    boolean hundreds = false;
    for (String cell : cells) {
      int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
      if (last < 0) {
        hundreds |=
            cell.length() - (cell.startsWith("-") ? 1 : 0) == 3 && PLAIN.matcher(cell).matches();
      } else if (EITHER.matcher(cell).matches()) {
        ifWhole.add(cell.charAt(last) == ',' ? GROUPED_BY_COMMA : GROUPED_BY_POINT);
      } else if (!Double.isNaN(UNGROUPED.parse(cell))) {
        boolean repeated = cell.indexOf(cell.charAt(last)) < last;
        styles.add((cell.charAt(last) == ',') == repeated ? GROUPED_BY_COMMA : GROUPED_BY_POINT);
      }
    }
    // Where 998 stands beside 1,002 and nothing has another fraction, all are whole numbers.
    return styles.isEmpty() && hundreds ? ifWhole : styles;
  }

  private static String tidy(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-').replace('’', '\'');
  }
}
