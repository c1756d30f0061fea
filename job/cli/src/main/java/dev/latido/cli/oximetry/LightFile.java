package dev.latido.cli.oximetry;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.ChannelNames;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.text.Table;
import dev.latido.connectors.result.SafeText;
import dev.latido.schema.Modality;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hipparchus.util.ResizableDoubleArray;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reads raw light with reference readings, and holds the options that say where they are. */
final class LightFile {
  /** Over five hours at 100 Hz, and far more than a calibration study records. */
  private static final int MOST_ROWS = 2_000_000;

  /** Rows further apart than this are not one stretch, and a reading belongs to no row. */
  private static final double MOST_STEP_SECONDS = 1;

  /** No oximeter reads this low. Such a value is a fraction, or a code for no reading. */
  private static final double LEAST_PERCENT = 20;

  private static final Predicate<String> REFERENCE =
      named(".*(spo2|sao2|sp02|saturation).*|ref(erence)?");
  private static final Predicate<String> CLIP = named("(clip|segment|session|subject|trial)(id)?");
  private static final Predicate<String> SECONDS = named("(t|time|elapsed)(s|sec)|(time)?seconds");

  @Option(names = "--red", paramLabel = "COLUMN", description = "The column of red light.")
  private @Nullable String red;

  @Option(names = "--infrared", paramLabel = "COLUMN", description = "That of infrared light.")
  private @Nullable String infrared;

  @Option(
      names = "--reference",
      paramLabel = "COLUMN",
      description = "That of the reference SpO2 in percent. Its cells may be empty.")
  private @Nullable String reference;

  @Option(
      names = "--clip",
      paramLabel = "COLUMN",
      description = "A column whose value changes where one recording ends and the next begins.")
  private @Nullable String clip;

  @Option(
      names = "--readings",
      paramLabel = "FILE",
      description = "Takes the reference from another file. Both then need a time_s column.")
  private @Nullable Path readings;

  List<Clip> read(Path file) {
    NavigableMap<Double, Double> apart = readings == null ? null : readReadings(readings);
    try (Table table = Table.open(file)) {
      String redColumn = require(file, table, red, isLight("RED"), "--red");
      String infraredColumn = require(file, table, infrared, isLight("INFRARED"), "--infrared");
      String referenceColumn =
          apart == null ? require(file, table, reference, REFERENCE, "--reference") : "";
      String clipColumn = clip != null ? clip : find(file, table, CLIP, "--clip");
      String timeColumn =
          apart == null
              ? table.columns().stream().filter(SECONDS).findFirst().orElse(null)
              : time(file, table);
      Rows rows = new Rows();
      while (table.next()) {
        double seconds = timeColumn == null ? Double.NaN : table.number(timeColumn);
        rows.begin(table, clipColumn == null ? "" : table.text(clipColumn), seconds);
        rows.add(
            seconds,
            table.numberOrNaN(redColumn),
            table.numberOrNaN(infraredColumn),
            apart == null ? percent(table, referenceColumn) : readingAt(apart, seconds));
      }
      return rows.clips();
    }
  }

  private NavigableMap<Double, Double> readReadings(Path file) {
    try (Table table = Table.open(file)) {
      String timeColumn = time(file, table);
      String column = require(file, table, reference, REFERENCE, "--reference");
      NavigableMap<Double, Double> percents = new TreeMap<>();
      while (table.next()) {
        percents.put(table.number(timeColumn), percent(table, column));
        requireFewRows(table, percents.size());
      }
      return percents;
    }
  }

  private static double readingAt(NavigableMap<Double, Double> percents, double seconds) {
    var latest = percents.floorEntry(seconds);
    return latest != null && seconds - latest.getKey() < MOST_STEP_SECONDS
        ? latest.getValue()
        : Double.NaN;
  }

  private static double percent(Table table, String column) {
    double percent = table.numberOrNaN(column);
    if (percent < LEAST_PERCENT || percent > 100) {
      throw table.error(
          "%s in column %s is not an SpO2 from 20 to 100%%; leave the cell empty for no reading"
              .formatted(SafeText.quoted(table.text(column)), SafeText.quoted(column)));
    }
    return percent;
  }

  private static String time(Path file, Table table) {
    return table.columns().stream()
        .filter(SECONDS)
        .findFirst()
        .orElseThrow(() -> RecordingException.in(file, "needs a time_s column for --readings"));
  }

  private static String require(
      Path file, Table table, @Nullable String given, Predicate<String> usual, String option) {
    String column = given != null ? given : find(file, table, usual, option);
    if (column == null) {
      throw RecordingException.in(
          file,
          "has no %s column; name one with %s. Its columns are %s"
              .formatted(option.substring(2), option, quoted(table.columns())));
    }
    return column;
  }

  private static @Nullable String find(
      Path file, Table table, Predicate<String> usual, String option) {
    List<String> found = table.columns().stream().filter(usual).toList();
    if (found.size() > 1) {
      throw RecordingException.in(
          file, "has the columns %s; choose one with %s".formatted(quoted(found), option));
    }
    return found.isEmpty() ? null : found.get(0);
  }

  private static String quoted(List<String> columns) {
    return columns.stream().limit(20).map(SafeText::quoted).collect(Collectors.joining(", "));
  }

  private static Predicate<String> named(String pattern) {
    return name ->
        name.toLowerCase(Locale.ROOT)
            .replace('₂', '2')
            .replaceAll("[^a-z\\d]", "")
            .matches(pattern);
  }

  private static Predicate<String> isLight(String label) {
    return name -> ChannelNames.recognise(name, "").equals(new Role.Wave(Modality.PPG, label));
  }

  private static void requireFewRows(Table table, int rows) {
    if (rows > MOST_ROWS) {
      throw table.error("a calibration takes at most " + MOST_ROWS + " rows");
    }
  }

  /** Collects rows into clips. */
  private static final class Rows {
    private final List<Clip> clips = new ArrayList<>();
    private final ResizableDoubleArray seconds = new ResizableDoubleArray();
    private final ResizableDoubleArray red = new ResizableDoubleArray();
    private final ResizableDoubleArray infrared = new ResizableDoubleArray();
    private final ResizableDoubleArray reference = new ResizableDoubleArray();
    private String name = "";
    private double lastSeconds = Double.NaN;
    private int count;

    /** A clip's name may stand on its first row only. */
    void begin(Table table, String clipName, double rowSeconds) {
      requireFewRows(table, ++count);
      double step = rowSeconds - lastSeconds;
      if ((!clipName.isEmpty() && !clipName.equals(name)) || step < 0 || step > MOST_STEP_SECONDS) {
        close();
      }
      name = clipName.isEmpty() ? name : clipName;
      lastSeconds = rowSeconds;
    }

    void add(double rowSeconds, double redLight, double infraredLight, double percent) {
      seconds.addElement(rowSeconds);
      red.addElement(redLight);
      infrared.addElement(infraredLight);
      reference.addElement(percent);
    }

    List<Clip> clips() {
      close();
      return clips;
    }

    private void close() {
      if (red.getNumElements() > 0) {
        clips.add(
            new Clip(
                seconds.getElements(), floats(red), floats(infrared), reference.getElements()));
        List.of(seconds, red, infrared, reference).forEach(ResizableDoubleArray::clear);
      }
    }

    private static float[] floats(ResizableDoubleArray column) {
      float[] values = new float[column.getNumElements()];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) column.getElement(i);
      }
      return values;
    }
  }
}
