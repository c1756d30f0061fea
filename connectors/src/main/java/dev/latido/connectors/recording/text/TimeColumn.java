package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.result.SafeText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The column that places a file's rows in time.
 *
 * @param unitSeconds what 1 in the column is worth; for a counter, one sample
 * @param note what was assumed, or empty
 */
record TimeColumn(int index, Kind kind, NumberStyle style, double unitSeconds, String note) {
  /** Rates from 4 to 4,000 Hz span the factor between two units, so at most one unit gives one. */
  private static final double LONGEST_PERIOD_SECONDS = 0.25;

  private static final double SHORTEST_PERIOD_SECONDS = LONGEST_PERIOD_SECONDS / 1000;
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

  /** The years 2001 to 2096, in seconds since 1970. */
  private static final double EARLIEST_EPOCH = 1e9;

  private static final double LATEST_EPOCH = 4e9;
  private static final int LEAST_ROWS_TO_GUESS = 20;

  /** The pace is measured over this many spans of the first rows, so that a gap spoils few. */
  private static final int SPANS = 16;

  private static final double MOST_UNSTEADINESS = 0.1;

  enum Kind {
    CLOCK,
    NUMBER,
    COUNTER
  }

  /** Chooses the finest time column, or else, if the rate is known, a counter of samples. */
  static Optional<TimeColumn> find(
      Layout layout, List<Signal> signals, ReadOptions options, @Nullable Double rateHz) {
    List<Integer> free = new ArrayList<>();
    for (int index = 0; index < signals.size(); index++) {
      Signal signal = signals.get(index);
      Role role = options.roleOf(signal).orElse(signal.role());
      if (role instanceof Role.Time) {
        return Optional.of(of(layout, index, signal, options, rateHz));
      }
      if (role == null && !ColumnNames.isSignal(layout.columns().get(index))) {
        free.add(index);
      }
    }
    Optional<Integer> named =
        free.stream()
            .filter(
                index -> isClock(layout, index) || ColumnNames.isTime(layout.columns().get(index)))
            .filter(index -> distinct(layout, index) > 1)
            .max(
                Comparator.<Integer, Boolean>comparing(
                        index -> isClock(layout, index) || isSteady(values(layout, index)))
                    .thenComparing(index -> distinct(layout, index))
                    .thenComparing(index -> !isClock(layout, index)));
    if (named.isPresent()) {
      return Optional.of(of(layout, named.get(), signals.get(named.get()), options, rateHz));
    }
    if (!free.contains(0) || signals.size() < 2 || !isSteady(values(layout, 0))) {
      return Optional.empty();
    }
    if (layout.hasHeader()
        && ColumnNames.isCounter(layout.columns().get(0))
        && step(values(layout, 0)) % 1 == 0) {
      return rateHz != null && step(values(layout, 0)) == 1
          ? Optional.of(counter(layout, 0, rateHz))
          : Optional.empty();
    }
    boolean counts = step(values(layout, 0)) == 1;
    if (counts
        && signals.size() > 2
        && free.contains(1)
        && !layout.hasHeader()
        && isSteady(values(layout, 1))) {
      return Optional.of(of(layout, 1, signals.get(1), options, rateHz));
    }
    // A column with a name that means nothing is the clock only where there is no other way.
    boolean wanted = rateHz == null ? !counts : !layout.hasHeader();
    return wanted ? Optional.of(of(layout, 0, signals.get(0), options, rateHz)) : Optional.empty();
  }

  static TimeColumn counter(Layout layout, int index, double rateHz) {
    return new TimeColumn(index, Kind.COUNTER, layout.style(index), 1 / rateHz, "");
  }

  /** Returns a reader of the column's cells, in order, that gives NaN for what is no time. */
  ToDoubleFunction<String> reader(long counterModulus) {
    return switch (kind) {
      case CLOCK -> new ClockText()::next;
      case NUMBER -> cell -> style.parse(cell) * unitSeconds;
      case COUNTER -> {
        SampleCounter counter = new SampleCounter(counterModulus);
        yield cell -> counter.next(style.parse(cell)) * unitSeconds;
      }
    };
  }

  private static TimeColumn of(
      Layout layout, int index, Signal signal, ReadOptions options, @Nullable Double rateHz) {
    if (isClock(layout, index)) {
      return new TimeColumn(index, Kind.CLOCK, NumberStyle.UNGROUPED, 1, "");
    }
    Optional<String> given =
        options
            .unitOf(signal)
            .or(() -> options.unitOfKind("time"))
            .or(() -> options.unitOfKind("").filter(unit -> TimeUnits.seconds(unit).isPresent()));
    OptionalDouble stated = TimeUnits.seconds(given.orElse(signal.unit()));
    if (stated.isPresent()) {
      return new TimeColumn(index, Kind.NUMBER, layout.style(index), stated.getAsDouble(), "");
    }
    if (given.isPresent()) {
      throw new RecordingException(
          "--unit: " + SafeText.quoted(given.get()) + " is no unit of time; use s, ms, us or ns");
    }
    double[] values = values(layout, index);
    double step = step(values);
    double first = values.length > 0 ? values[0] : 0;
    Optional<String> epoch =
        UNITS.stream()
            .filter(
                unit ->
                    first * seconds(unit) > EARLIEST_EPOCH && first * seconds(unit) < LATEST_EPOCH)
            .findFirst();
    if (epoch.isEmpty() && step == 1 && Arrays.stream(values).allMatch(value -> value % 1 == 0)) {
      if (rateHz == null) {
        throw RecordingException.in(
            layout.file().name(),
            "column %s rises by 1 a row, so it may count samples or milliseconds; give --rate HZ or --unit time=ms"
                .formatted(signal.name()));
      }
      return counter(layout, index, rateHz);
    }
    // A spreadsheet's dates are days.
    Optional<String> plausible =
        Stream.concat(UNITS.stream(), Stream.of("days"))
            .filter(
                unit ->
                    step * seconds(unit) > SHORTEST_PERIOD_SECONDS
                        && step * seconds(unit) <= LONGEST_PERIOD_SECONDS)
            .findFirst();
    String unit =
        epoch.filter(dated -> step * seconds(dated) <= 10).or(() -> plausible).orElse("s");
    String note =
        unit.equals("s") || epoch.equals(Optional.of(unit))
            ? ""
            : "%s: no unit is stated, and its steps suggest %s; --unit time=UNIT overrides it"
                .formatted(signal.name(), unit);
    return new TimeColumn(index, Kind.NUMBER, layout.style(index), seconds(unit), note);
  }

  private static double seconds(String unit) {
    return TimeUnits.seconds(unit).orElseThrow();
  }

  /** The usual advance a row, over spans that hold many bursts but mostly no gap. */
  private static double step(double[] values) {
    for (int span : new int[] {values.length / SPANS, values.length / 2}) {
      double[] steps = steps(values, span);
      if (steps.length > 0 && steps[steps.length / 2] > 0) {
        return steps[steps.length / 2];
      }
    }
    return 0;
  }

  /** Whether a column advances at one pace, as a clock does and a slowly rising signal does not. */
  private static boolean isSteady(double[] values) {
    if (values.length < LEAST_ROWS_TO_GUESS) {
      return false;
    }
    double[] steps = steps(values, values.length / SPANS);
    double low = steps[steps.length / 4];
    return low > 0 && steps[steps.length * 3 / 4] < low * (1 + MOST_UNSTEADINESS);
  }

  private static double[] steps(double[] values, int span) {
    int rows = Math.max(1, span);
    return IntStream.range(rows, values.length)
        .mapToDouble(i -> (values[i] - values[i - rows]) / rows)
        .sorted()
        .toArray();
  }

  private static double[] values(Layout layout, int index) {
    return layout.cells(index).stream()
        .mapToDouble(layout.style(index)::parse)
        .filter(Double::isFinite)
        .toArray();
  }

  private static boolean isClock(Layout layout, int index) {
    return layout.cells(index).stream()
        .filter(cell -> !Cells.isMissing(cell))
        .limit(3)
        .anyMatch(ClockText::hasTime);
  }

  private static long distinct(Layout layout, int index) {
    return layout.cells(index).stream().distinct().count();
  }
}
