package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.channel.ChannelNames;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.channel.Units;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What the lines above a table state, as a key and its values, in a comment or not. Nothing else of
 * those lines is kept, since they may name the patient.
 */
final class Preamble {
  private static final String NUMBER = "(\\d{1,5}(?:[.,]\\d+)?)";
  private static final Pattern KEY_AND_VALUES =
      Pattern.compile("[\\s#%/;\"]*+([^:=,;\\t\"：]{1,60}+)\"?(?::=|[:=,;\\t：])[ \\t]*+(.*)");

  /** A rate in the middle of a line, as in "recorded at fs=250". */
  private static final Pattern RATE_ANYWHERE =
      Pattern.compile(
          "(?i)(?:\\bfs|sampl\\w{0,3}[ _]?(?:rate|freq\\w{0,6}))(?: ?[(\\[]hz[)\\]])?[\\s\"':=,;]+(\\d{1,5}(?:\\.\\d+)?)(?![\\d.]|,\\d| ?k| ?ms)");

  private static final Pattern RATE =
      Pattern.compile(
          NUMBER
              + " ?(k?)(?:hz|hertz|hercios|herc\\w*|sps|/s|samples/s\\w*|гц|герц\\w*|ヘルツ|赫兹|赫茲)?");
  private static final Pattern LEAD =
      Pattern.compile(
          "(?<!\\p{IsLatin})(I{1,3}|aV[RLF]|AV[RLF]|V[1-9]|MLI{1,3})(?![\\p{IsLatin}\\d])");

  /** The keys, in lower case and without accents, spaces or a unit in brackets. */
  private enum Fact {
    RATE(
        "fs|srate|sfreq|.{0,4}sampl(e|ing)s?(rate|freq|frekv).*|messrate|abtast(rate|frequenz)|meetfrequentie|bemonsteringsfrequentie"
            + "|(frequence|taux)d.?echantillonnage|(frecuencia|tasa)demuestreo|frequenzadicampionamento|(taxa|frequencia)deamostragem"
            + "|czestotliwoscprobkowania|частотадискретизации|サンフ.*レート|采样率|採樣率|取樣率"),
    INTERVAL("interval|sampl(e|ing)(interval|period)"),
    NAMES(
        "labels?|channel(title|name|label)s?|channels?|signals?|signalnames?|columns?|kanal|canal|canale|kanaal"),
    LEAD(
        "leads?|ableitung|derivation|derivacion|derivazione|derivacao|afleiding|avledning|afledning|odprowadzenie|отведение|誘導|导联|導程"),
    UNITS(
        "units?|unitnames?|einheit|unite|unidad|unita|unidade|eenheid|enhet|enhed|jednostka|единица.*|単位|单位|單位"),
    /** A converter's limits, whose numbers are no factors. */
    RANGE("ranges?|inputrange|fullscale|(top|bottom|min|max)value|bereich|messbereich"),
    PERSONAL(
        "(patient|first|last|full|sur|vor|nach)?(name|nom|nombre|nome|naam|namn|navn)|patient|subject|dob|.*birth.*|geburt.*|.*naissance|.*nacimiento|.*nascita|.*nascimento|geboorte.*|fodelse.*|имя|名前|姓名|生年月日|出生日期");

    @SuppressWarnings("ImmutableEnumChecker")
    private final Pattern keys;

    Fact(String keys) {
      this.keys = Pattern.compile(keys);
    }
  }

  private record Statement(Fact fact, String key, String text) {
    List<String> values() {
      String marks = text.contains("\t") ? "\t" : text.contains(";") ? ";" : ",";
      return Stream.of(text.split(marks)).map(value -> value.replace('"', ' ').strip()).toList();
    }
  }

  private final List<String> lines;
  private final Map<Fact, Statement> stated = new EnumMap<>(Fact.class);

  Preamble(List<String> lines) {
    this.lines = lines;
    lines.forEach(line -> parse(line).ifPresent(one -> stated.putIfAbsent(one.fact, one)));
  }

  /** Whether a line states a fact, and so is no row of column names. */
  static boolean isStatement(String line) {
    return parse(line).isPresent();
  }

  private static Optional<Statement> parse(String line) {
    Matcher parts = KEY_AND_VALUES.matcher(line.replace('\u00a0', ' '));
    if (line.length() > 2000 || !parts.matches()) {
      return Optional.empty();
    }
    String key =
        Normalizer.normalize(parts.group(1), Normalizer.Form.NFKD)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\p{M}\\s_-]", "");
    String text = parts.group(2).replaceFirst("[\\s,;]+$", "");
    boolean assigned = ":=：".indexOf(line.charAt(parts.end(1))) >= 0;
    return Stream.of(Fact.values())
        .filter(fact -> fact.keys.matcher(key.replaceFirst("[(\\[].*", "")).matches())
        .map(fact -> new Statement(fact, key, text))
        .filter(statement -> isSound(statement, assigned))
        .findFirst();
  }

  /**
   * A table's first column may be called "name" or "channel" too, so the value must fit its key.
   */
  private static boolean isSound(Statement statement, boolean assigned) {
    List<String> values = statement.values();
    boolean namesSignals =
        values.stream().anyMatch(value -> ColumnNames.isSignal(ColumnNames.parse(value)));
    return switch (statement.fact) {
      case RATE, INTERVAL -> statement.text.matches("\"?\\d.*");
      case NAMES -> assigned && namesSignals;
      case LEAD ->
          values.size() == 1
              && LEAD.matcher(statement.text).find()
              && (assigned || !statement.text.matches("(?i).*e[ck]g.*"));
      case UNITS -> values.stream().anyMatch(value -> Units.isPhysical(ColumnNames.unit(value)));
      case RANGE -> statement.text.matches("[^\\p{L}]*\\d.*");
      case PERSONAL ->
          assigned
              || !(namesSignals
                  || statement.key.matches("patient|subject")
                  || values.stream().map(ColumnNames::parse).anyMatch(ColumnNames::isTime));
    };
  }

  OptionalDouble rateHz() {
    Statement rate = stated.get(Fact.RATE);
    Statement interval = stated.get(Fact.INTERVAL);
    Matcher value =
        RATE.matcher(
            rate == null ? "" : rate.text.replace("\"", "").strip().toLowerCase(Locale.ROOT));
    double hertz = Double.NaN;
    if (rate != null && value.matches()) {
      hertz =
          number(value.group(1))
              * (value.group(2).isEmpty() && !rate.key.contains("khz") ? 1 : 1000);
    } else if (interval != null && interval.text.matches(NUMBER + " ?\\p{L}+")) {
      hertz = 1 / TimeUnits.seconds(interval.text.replace(',', '.')).orElse(Double.NaN);
    }
    return DoubleStream.concat(
            DoubleStream.of(hertz),
            lines.stream()
                .map(RATE_ANYWHERE::matcher)
                .filter(Matcher::find)
                .mapToDouble(found -> number(found.group(1))))
        .filter(one -> one > 0)
        .findFirst();
  }

  /** No sensor runs at under 10 Hz to three decimals, so "1,024" is over a thousand. */
  private static double number(String text) {
    return Double.parseDouble(
        text.matches("[1-9],\\d{3}") ? text.replace(",", "") : text.replace(',', '.'));
  }

  /** Whether it says that there is one channel, whatever commas the numbers hold. */
  boolean statesOneChannel() {
    return stated.containsKey(Fact.LEAD) || valuesOf(Fact.NAMES).size() == 1;
  }

  /** Gives columns the names and units that they lack. What is stated goes to the last columns. */
  List<Column> complete(List<Column> columns) {
    List<Column> completed = new ArrayList<>(columns);
    List<String> names = valuesOf(Fact.NAMES);
    if (columns.stream().noneMatch(ColumnNames::isSignal)) {
      assign(completed, names, (column, name) -> ColumnNames.parse(name));
    }
    Matcher lead = LEAD.matcher(String.join("", valuesOf(Fact.LEAD)));
    int last = completed.size() - 1;
    List<Column> signals = completed.stream().filter(ColumnNames::isSignal).toList();
    if (lead.find()
        && last >= 0
        && (signals.isEmpty()
            ? last <= 1
            : signals.equals(List.of(completed.get(last)))
                && signals.get(0).name().matches("(?i)e[ck]g"))) {
      completed.set(last, new Column("ECG " + lead.group(1), completed.get(last).unit()));
    }
    List<String> ranges =
        valuesOf(Fact.RANGE).stream().map(range -> range.replaceFirst("^.*\\d\\s*", "")).toList();
    for (List<String> units : List.of(valuesOf(Fact.UNITS), ranges)) {
      // One unit stands for every signal that it can measure.
      assign(
          completed,
          units.size() == 1 ? Collections.nCopies(completed.size(), units.get(0)) : units,
          (column, unit) -> {
            String plain = ColumnNames.unit(unit);
            boolean fits =
                ChannelNames.recognise(column.name(), plain) instanceof Role.Wave wave
                    && Units.factor(wave.modality(), plain).isPresent();
            return column.unit().isEmpty() && (fits || units.size() > 1)
                ? new Column(column.name(), plain)
                : column;
          });
    }
    return completed;
  }

  private static void assign(
      List<Column> columns, List<String> values, BiFunction<Column, String, Column> change) {
    int first = columns.size() - values.size();
    for (int i = 0; first >= 0 && i < values.size(); i++) {
      columns.set(first + i, change.apply(columns.get(first + i), values.get(i)));
    }
  }

  private List<String> valuesOf(Fact fact) {
    Statement statement = stated.get(fact);
    return statement == null ? List.of() : statement.values();
  }
}
