package dev.latido.connectors.recording.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a column of dates with times, or of times of day, as seconds that go on past midnight. */
final class ClockText {
  private static final int DAY_SECONDS = 86_400;
  private static final int MAX_CHARS = 64;
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final String DATE =
      "(?:\\d{1,4}|[a-z]{3,9})[-/. ](?:\\d{1,2}|[a-z]{3,9}),?[-/. ]\\d{1,4}";
  private static final Pattern DATE_ALONE =
      Pattern.compile("\\d{4}([-/])\\d\\d?\\1\\d\\d?|\\d\\d?([-/.])\\d\\d?\\2\\d{4}");
  private static final Pattern STAMP =
      Pattern.compile(
          "\\[?(?:\\d+ days?,? )?(?:(?<date>"
              + DATE
              + "),?[t _] ?)?(?<a>\\d{1,4}):(?<b>[0-5]?\\d)(?::(?<c>[0-5]?\\d|60))?"
              + "(?:[.,](?<fraction>\\d{1,12})|:(?<millis>\\d{1,3}))? ?(?<half>[ap]m)?"
              + " ?(?:z|utc|gmt)?(?:(?<zone>[-+]\\d\\d):?(?<zoneMinutes>\\d\\d)?)?(?: (?<after>"
              + DATE
              + "))?]?",
          Pattern.CASE_INSENSITIVE);

  private String dateText = "";
  private List<Long> possibleDays = List.of();
  private long day;
  private double turnsSeconds;
  private double previous = Double.NaN;

  static boolean matches(String cell) {
    return hasTime(cell) || DATE_ALONE.matcher(cell).matches();
  }

  static boolean hasTime(String cell) {
    return cell.length() <= MAX_CHARS && cell.indexOf(':') > 0 && STAMP.matcher(cell).matches();
  }

  /** Returns the next cell's time, since 1970 if it has a date; NaN if it is no time. */
  double next(String cell) {
    Matcher stamp = STAMP.matcher(cell);
    if (cell.length() > MAX_CHARS || !stamp.matches()) {
      return Double.NaN;
    }
    String date = stamp.group("date") != null ? stamp.group("date") : stamp.group("after");
    // Without a date, two fields are minutes and seconds, as a spreadsheet shows them.
    boolean hours = stamp.group("c") != null || date != null;
    double first = number(stamp, "a");
    if (stamp.group("half") != null) {
      first = first % 12 + (stamp.group("half").equalsIgnoreCase("pm") ? 12 : 0);
    }
    double seconds =
        (first * 60 + number(stamp, "b")) * (hours ? 60 : 1)
            + number(stamp, "c")
            + number(stamp, "millis") / 1000;
    if (stamp.group("fraction") != null) {
      seconds += Double.parseDouble("0." + stamp.group("fraction"));
    }
    if (stamp.group("zone") != null) {
      double sign = stamp.group("zone").startsWith("-") ? -1 : 1;
      seconds -= number(stamp, "zone") * 3600 + sign * number(stamp, "zoneMinutes") * 60;
    }
    if (date != null) {
      return enter(date) ? (double) day * DAY_SECONDS + seconds : Double.NaN;
    }
    double turn = hours ? DAY_SECONDS : 3600;
    turnsSeconds +=
        turn * (previous - seconds > turn * 0.75 ? 1 : seconds - previous > turn * 0.99 ? -1 : 0);
    previous = seconds;
    return turnsSeconds + seconds;
  }

  /**
   * Only the days between stamps matter, so 01/02/2024 need not be settled: when the date changes,
   * the reading that moves it least is the true one.
   */
  private boolean enter(String date) {
    if (date.equals(dateText)) {
      return true;
    }
    List<Long> days = readings(date);
    if (days.isEmpty()) {
      return false;
    }
    day =
        possibleDays.stream()
            .flatMap(earlier -> days.stream().map(later -> later - earlier))
            .min(Comparator.comparing(Math::abs))
            .map(step -> day + step)
            .orElse(days.get(0));
    dateText = date;
    possibleDays = days;
    return true;
  }

  private static List<Long> readings(String date) {
    String[] parts = date.toLowerCase(Locale.ROOT).split("[-/., ]+");
    int[] values = new int[3];
    for (int i = 0; i < 3; i++) {
      boolean digits = Character.isDigit(parts[i].charAt(0));
      values[i] =
          digits ? Integer.parseInt(parts[i]) : (MONTHS.indexOf(parts[i].substring(0, 3)) + 3) / 3;
    }
    List<Long> days = new ArrayList<>();
    for (int[] order : new int[][] {{0, 1, 2}, {2, 1, 0}, {2, 0, 1}}) {
      int year = values[order[0]];
      boolean fits = parts[order[0]].length() != 1 && Character.isDigit(parts[order[2]].charAt(0));
      try {
        if (fits) {
          days.add(
              LocalDate.of(year < 100 ? year + 2000 : year, values[order[1]], values[order[2]])
                  .toEpochDay());
        }
      } catch (DateTimeException notInThisOrder) {
        // Another order of day, month and year may still be a date.
      }
    }
    return days;
  }

  private static double number(Matcher stamp, String group) {
    return stamp.group(group) == null ? 0 : Integer.parseInt(stamp.group(group));
  }
}
