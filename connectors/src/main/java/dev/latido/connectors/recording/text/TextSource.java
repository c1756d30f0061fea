package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.ChannelSelector;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.clock.ClockException;
import dev.latido.connectors.recording.clock.Timeline;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Numbers;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.result.SafeText;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A delimited text file with one row for each sample. Opening it reads and checks all of it. */
public final class TextSource implements Source {
  /** A stated rate this near the stamps' is the same device's nominal rate. */
  private static final double SAME_RATE_SHARE = 0.02;

  private static final Pattern RATE_IN_NAME = Pattern.compile("(?i)(\\d{1,5})[ _-]?hz");

  private final String name;
  private final String format;
  private final Layout layout;
  private final List<Part> parts;
  private final List<Signal> signals = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Scan scan;
  private final double originSeconds;
  private final OptionalDouble statedRateHz;
  private @Nullable TimeColumn time;

  /**
   * What a device's format states outside the table.
   *
   * @param rateHz null if the table's time column gives it
   * @param counterModulus if not 0, the first column counts the samples and wraps at this number
   */
  public record Stated(String format, @Nullable Double rateHz, long counterModulus) {
    public static final Stated NOTHING = new Stated("delimited text", null, 0);
  }

  public TextSource(String name, Layout layout, Stated stated, ReadOptions options) {
    this.name = name;
    this.format = stated.format;
    this.layout = layout;
    statedRateHz = new Preamble(layout.preamble()).rateHz();
    List<Signal> bare = IntStream.range(0, layout.columns().size()).mapToObj(this::bare).toList();
    Double rateHz = stated.rateHz != null ? stated.rateHz : options.rateHz();
    if (stated.rateHz == null) {
      try {
        time = TimeColumn.find(layout, bare, options, rateHz).orElse(null);
      } catch (RecordingException unclear) {
        // A column that counts by one is settled by a rate above the table, as by --rate.
        if (rateHz != null || statedRateHz.isEmpty()) {
          throw unclear;
        }
        rateHz = takeStatedRate();
        time = TimeColumn.find(layout, bare, options, rateHz).orElse(null);
      }
    } else if (stated.counterModulus > 0) {
      time = TimeColumn.counter(layout, 0, stated.rateHz);
    }
    Map<Integer, Modality> modalities = new TreeMap<>();
    for (int index = 0; index < bare.size(); index++) {
      int column = index;
      if (time == null || time.index() != index) {
        ChannelSelector.possibleModality(bare.get(index), options)
            .ifPresent(m -> modalities.put(column, m));
      }
    }
    parts = Part.of(layout, modalities);
    scan =
        parts.isEmpty()
            ? new Scan(Map.of(), new BitSet(), 0, false)
            : scan(rateHz, stated.counterModulus);
    originSeconds =
        scan.timelines().values().stream().mapToDouble(Timeline::originSeconds).min().orElse(0);
    bare.forEach(signal -> signals.add(timed(signal)));
    noteDoubts();
  }

  /** The first sample's time by the file's own clock. */
  public double originSeconds() {
    return originSeconds;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String format() {
    return format;
  }

  @Override
  public List<Signal> signals() {
    return Collections.unmodifiableList(signals);
  }

  @Override
  public BlockReader read(List<Integer> indexes) {
    Part part = partOf(indexes.get(0)).orElseThrow();
    Timeline timeline = Objects.requireNonNull(scan.timelines().get(part.id()));
    return new RowReader(layout, part, indexes, timeline, timeline.originSeconds() - originSeconds);
  }

  @Override
  public Optional<String> startedAt() {
    return Arrays.stream(layout.sample().get(0)).filter(ClockText::hasTime).findFirst();
  }

  @Override
  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** Trusts the stamps, unless a rate was given and they fail or contradict it. */
  private Scan scan(@Nullable Double rateHz, long counterModulus) {
    String file = layout.file().name();
    try {
      if (time == null) {
        return Scan.of(layout, parts, null, rateHz != null ? rateHz : rateInPreamble(), 0);
      }
      String column = layout.columns().get(time.index()).name();
      String doubt;
      try {
        Scan stamped =
            Scan.of(layout, parts, time, rateHz != null ? rateHz : Double.NaN, counterModulus);
        double[] rates =
            stamped.timelines().values().stream().mapToDouble(Timeline::rateHz).toArray();
        if (rateHz == null
            || Arrays.stream(rates)
                .anyMatch(rate -> Math.abs(rate / rateHz - 1) <= SAME_RATE_SHARE)) {
          return stamped;
        }
        doubt = "it gives " + Numbers.shown(Arrays.stream(rates).max().orElse(0)) + " Hz";
      } catch (ClockException unfit) {
        if (rateHz == null) {
          throw RecordingException.atLine(
              file,
              unfit.line(),
              "in column %s, %s; mend or split the file, or give --rate HZ to take its rows as evenly spaced"
                  .formatted(column, unfit.getMessage()));
        }
        doubt = "at line " + unfit.line() + " " + unfit.getMessage();
      }
      warnings.add("--rate is used in place of column " + column + ", where " + doubt);
      time = null;
      return Scan.of(layout, parts, null, rateHz, 0);
    } catch (ClockException unfit) {
      throw RecordingException.atLine(
          file, unfit.line(), "a column's filled cells are unevenly spaced: " + unfit.getMessage());
    }
  }

  private double takeStatedRate() {
    warnings.add(
        "the rate of "
            + Numbers.shown(statedRateHz.orElseThrow())
            + " Hz is taken from a line above the table; --rate overrides it");
    return statedRateHz.orElseThrow();
  }

  private double rateInPreamble() {
    if (statedRateHz.isPresent()) {
      return takeStatedRate();
    }
    Matcher hint = RATE_IN_NAME.matcher(name);
    throw RecordingException.in(
        layout.file().name(),
        "has no time column; give its sampling rate, as in --rate %s, or name the column with --channel NAME=time"
            .formatted(hint.find() ? hint.group(1) : "250"));
  }

  private Signal bare(int index) {
    Column column = layout.columns().get(index);
    List<String> filled =
        layout.cells(index).stream().filter(cell -> !Cells.isMissing(cell)).toList();
    boolean words =
        !filled.isEmpty()
            && filled.stream().allMatch(cell -> cell.chars().noneMatch(Character::isDigit));
    Role role =
        words
            ? new Role.Ignored("text such as " + SafeText.quoted(filled.get(0)) + ", not numbers")
            : column.role();
    String shown = column.name().isEmpty() ? "column " + (index + 1) : column.name();
    return new Signal(index + 1, shown, column.unit(), role, Double.NaN, Part.DENSE, 0);
  }

  private Signal timed(Signal bare) {
    int index = bare.number() - 1;
    int part = partOf(index).map(Part::id).orElse(Part.DENSE);
    Timeline timeline = scan.timelines().get(part);
    Column column = layout.columns().get(index);
    boolean spare =
        bare.role() == null
            && !ColumnNames.isSignal(column)
            && (ColumnNames.isTime(column) || (index == 0 && ColumnNames.isCounter(column)));
    Role role =
        time != null && time.index() == index
            ? new Role.Time()
            : spare ? new Role.Ignored("a clock or an index that is not needed") : bare.role();
    if (timeline == null) {
      return new Signal(bare.number(), bare.name(), bare.unit(), role, Double.NaN, part, 0);
    }
    double endSeconds = timeline.originSeconds() - originSeconds + timeline.endSeconds();
    Limits.checkDuration(layout.file().name(), endSeconds);
    return new Signal(
        bare.number(),
        bare.name(),
        bare.unit(),
        role,
        timeline.rateHz(),
        part,
        scan.filled().get(index) ? endSeconds : 0);
  }

  private void noteDoubts() {
    if (time != null && !time.note().isEmpty()) {
      warnings.add(time.note());
    }
    if (!layout.hasHeader() && layout.preamble().stream().anyMatch(line -> !Rows.isComment(line))) {
      warnings.add(
          "no header was found; the rows above line " + layout.lines().get(0) + " are skipped");
    }
    if (time == null && scan.blankRows() > 0) {
      warnings.add(
          scan.blankRows() + " empty rows are skipped; write NaN where a sample is missing");
    }
    if (scan.cutShort()) {
      warnings.add("the file is cut short, and is read up to its last whole row");
    }
    long dropped = scan.timelines().values().stream().mapToLong(Timeline::droppedRows).sum();
    if (dropped > 0) {
      warnings.add(dropped + " rows repeat an earlier time, and are dropped");
    }
  }

  private Optional<Part> partOf(int column) {
    return parts.stream().filter(part -> part.columns().contains(column)).findFirst();
  }
}
