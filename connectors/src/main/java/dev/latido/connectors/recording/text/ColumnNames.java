package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.channel.ChannelNames;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.channel.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the cells of a header: names, the units in or below them, and the names of clocks. */
final class ColumnNames {
  private static final int MAX_NAME_CHARS = 200;
  private static final Pattern BRACKETED =
      Pattern.compile("(.*?)[ _]*[(\\[{]([^()\\[\\]{}]*)[)\\]}]");
  private static final Pattern WORD_START =
      Pattern.compile("(?<=[ _/.,:-])|(?<=\\p{Ll}{3})(?=\\p{Lu})");
  private static final Pattern TIME =
      Pattern.compile(
          "t|ts|.*(time|stamp|zeit|tiempo|temps|tempo|tijd|elapsed|epoch|clock|sample interval|время|时间|時間|時刻).*"
              + "|date|utc|unix|datum|fecha|hora|heure|ora|tid|czas|aika|sek(unden)?|segundos|secondes|secondi|seconden|ticks?|t[_ ]?(rel|abs)");
  private static final Pattern COUNTER =
      Pattern.compile(
          "|#|n|counter|cnt|seq(uence)?|n[_ ]samples?|no\\.?|nr\\.?|idx|index|row|nseq|unnamed: 0|samples?[ _]?(#|no\\.?|nr|num(ber)?|index|idx|count)?");

  private ColumnNames() {}

  /** Splits {@code ECG (mV)}, {@code ecg_uV} or {@code Time/s}. */
  static Column parse(String cell) {
    String text = cell.substring(0, Math.min(cell.length(), MAX_NAME_CHARS));
    Matcher bracketed = BRACKETED.matcher(text);
    if (bracketed.matches() && !bracketed.group(1).isEmpty()) {
      String inside = bracketed.group(2).strip();
      // In "ECG (II)" and "PPG (red)" the brackets hold part of the name.
      boolean isName =
          !isUnit(inside)
              && (inside.matches("(?i)[xyz]|\\d+|filtered|clean(ed)?")
                  || isSignal(new Column(inside, "")));
      return isName ? new Column(text, "") : new Column(bracketed.group(1), inside);
    }
    for (Matcher word = WORD_START.matcher(text); word.find(); ) {
      String name = text.substring(0, word.start()).replaceFirst("[ _/.,:-]+$", "");
      String unit = text.substring(word.start()).replaceFirst("^m[_ ]s", "m/s");
      // V is a lead as well as a unit, G a colour, and a digit before the unit part of the name.
      boolean partOfName = unit.matches("(?i)v|\\d.*") || text.matches("(?i).*ppg.g");
      if (!name.isEmpty()
          && !partOfName
          && (Units.isPhysical(unit) || TimeUnits.seconds(unit).isPresent())) {
        return new Column(name, unit);
      }
    }
    return new Column(text, TimeUnits.seconds(text).isPresent() ? text : "");
  }

  /** Returns a cell of a units row without its brackets. */
  static String unit(String cell) {
    return cell.replaceFirst("^[(\\[{](.*)[)\\]}]$", "$1").strip();
  }

  static boolean isUnitsRow(String[] row) {
    List<String> cells = Arrays.stream(row).filter(cell -> !cell.isEmpty()).toList();
    long units =
        cells.stream().filter(cell -> cell.matches("[(\\[].*[)\\]]") || isUnit(cell)).count();
    boolean names = cells.stream().anyMatch(cell -> !isUnit(unit(cell)) && isSignal(parse(cell)));
    boolean missingSamples =
        cells.stream().allMatch(cell -> Cells.isMissing(cell) && !cell.startsWith("-"));
    return units * 2 >= cells.size()
        && !missingSamples
        && !names
        && cells.stream().noneMatch(Cells::isValue);
  }

  static boolean mayBeUnitsRow(String[] row) {
    return Arrays.stream(row)
            .map(ColumnNames::unit)
            .anyMatch(cell -> Units.isPhysical(cell) || TimeUnits.seconds(cell).isPresent())
        && Arrays.stream(row)
            .noneMatch(
                cell -> Cells.isValue(cell) || (!isUnit(unit(cell)) && isSignal(parse(cell))));
  }

  static boolean isSignal(Column column) {
    return ChannelNames.recognise(column.name(), column.unit()) instanceof Role.Wave;
  }

  static boolean isTime(Column column) {
    return TIME.matcher(column.name().toLowerCase(Locale.ROOT)).matches()
        || (!column.unit().isEmpty() && column.name().equals(column.unit()));
  }

  static boolean isCounter(Column column) {
    return COUNTER.matcher(column.name().toLowerCase(Locale.ROOT)).matches();
  }

  private static boolean isUnit(String text) {
    return text.length() <= MAX_NAME_CHARS
        && (Units.isPhysical(text)
            || Units.isArbitrary(text)
            || TimeUnits.seconds(text).isPresent()
            || text.matches("(?i)%|mmhg|bpm|hz|(hh?:)?mm:ss.*"));
  }
}
