package dev.latido.connectors.recording.text;

import static dev.latido.connectors.recording.Fixtures.chunks;
import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.format;
import static dev.latido.connectors.recording.Fixtures.open;
import static dev.latido.connectors.recording.Fixtures.table;
import static dev.latido.connectors.recording.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.schema.Modality;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One recording, saved in each ordinary way, gives the same chunks. */
class TextSpellingTest {
  private static final int ROWS = 600;
  private static final String HEADER = "time (s),ECG (µV),PPG";
  private static final String CLEAN =
      table(HEADER, ROWS, i -> format("%.3f,", i * 0.004) + values(i));

  @TempDir Path folder;

  private static String values(int row) {
    return format("%.1f,%d", (row % 50 - 20) * 12.5, 900 + row);
  }

  private static String timed(String name, LongFunction<String> ofMillis) {
    return table(name + ",ECG (µV),PPG", ROWS, i -> ofMillis.apply(4L * i) + "," + values(i));
  }

  /** Starts a second before the midnight that ends 1 February. */
  private static String dated(String pattern) {
    LocalDateTime start = LocalDateTime.of(2024, 2, 1, 23, 59, 59);
    return timed(
        "when",
        ms ->
            start
                .plusNanos(ms * 1_000_000)
                .format(DateTimeFormatter.ofPattern(pattern, Locale.US)));
  }

  private static String indexed(String header, String separator) {
    return table(
        header,
        ROWS,
        i ->
            (i + 1)
                + separator
                + format("%.3f,", i * 0.004).replace(",", separator)
                + values(i).replace(",", separator));
  }

  static Stream<Arguments> spellings() {
    String european = CLEAN.replace(',', ';').replace('.', ',');
    Map<String, String> forms = new LinkedHashMap<>();
    forms.put("semicolons", CLEAN.replace(',', ';'));
    forms.put("tabs", CLEAN.replace(',', '\t'));
    forms.put("spaces", CLEAN.replace(',', ' '));
    forms.put("aligned columns", CLEAN.replace(",", "    ").replace("\n", "\n  "));
    forms.put("decimal comma", european);
    forms.put("decimal comma and spaces", european.replace(';', ' '));
    forms.put("quoted decimal comma", european.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','));
    forms.put("thousands points", european.replaceAll(";1(\\d{3})\n", ";1.$1\n"));
    forms.put("thousands commas", CLEAN.replaceAll(",1(\\d{3})\n", ",\"1,$1\"\n"));
    forms.put("Windows line ends", CLEAN.replace("\n", "\r\n"));
    forms.put("old Mac line ends", CLEAN.replace('\n', '\r'));
    forms.put("titles", "Resting ECG, 2024\nAge,54\n\n" + CLEAN);
    forms.put("comments", "# a \"note\n" + CLEAN.replace("\n1.000", "\n# marker\n1.000"));
    forms.put("commented header", "# " + CLEAN);
    forms.put("units row", CLEAN.replace(HEADER, "time,ECG,PPG\ns,µV,a.u."));
    forms.put("header cell of two lines", CLEAN.replace("ECG (µV)", "\"ECG\n(µV)\""));
    forms.put("units row above", CLEAN.replace(HEADER, "s,µV,-\ntime,ECG,PPG"));
    forms.put("comment before the units", CLEAN.replace(HEADER, "time,ECG,PPG\n# units\ns,µV,-"));
    forms.put("aligned names with spaces", CLEAN.replace("PPG", "raw PPG").replace(",", "   "));
    forms.put("pandas durations", timed("time", ms -> format("0 days 00:00:%09.6f", ms / 1e3)));
    forms.put(
        "upper case", CLEAN.replace(HEADER, "TIME (S),ECG (µV),PPG".toUpperCase(Locale.ROOT)));
    forms.put("pandas index", indexed("," + HEADER, ","));
    forms.put("R row names", indexed("\"time\" \"ecg_uV\" \"ppg\"", " "));
    forms.put("trailing separators", CLEAN.replace("\n", ",\n"));
    forms.put("empty rows", CLEAN.replace("\n0.4", "\n\n,,\n0.4") + ",,\n\n");
    forms.put("milliseconds", timed("t_ms", Long::toString));
    forms.put("milliseconds unnamed", timed("time", ms -> Long.toString(ms + 5000)));
    forms.put("epoch seconds", timed("timestamp", ms -> format("%.3f", 1.7e9 + ms / 1e3)));
    forms.put(
        "epoch milliseconds", timed("timestamp", ms -> Long.toString(1_700_000_000_000L + ms)));
    forms.put(
        "epoch nanoseconds",
        timed("timestamp", ms -> Long.toString((1_700_000_000_000L + ms) * 1_000_000)));
    forms.put("spreadsheet days", timed("time", ms -> format("%.10f", 45000.5 + ms / 864e5)));
    for (String pattern :
        List.of(
            "yyyy-MM-dd'T'HH:mm:ss.SSS'+02:00'",
            "dd/MM/yyyy HH:mm:ss.SSS",
            "M/d/yyyy h:mm:ss.SSS a",
            "d MMM yyyy HH:mm:ss.SSS",
            "HH:mm:ss.SSS",
            "mm:ss.SSS")) {
      forms.put(pattern, dated(pattern));
    }
    forms.put("dates among spaces", dated("yyyy-MM-dd HH:mm:ss.SSS").replace(',', ' '));
    return Stream.concat(
        forms.entrySet().stream()
            .map(form -> Arguments.of(form.getKey(), form.getValue(), "UTF-8")),
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE")
            .map(charset -> Arguments.of("marked", "\uFEFF" + CLEAN, charset)));
  }

  @ParameterizedTest(name = "{0} {2}")
  @MethodSource("spellings")
  void givesTheCleanFilesChunks(String form, String text, String charset) {
    assertSameAsClean(
        open(write(folder.resolve("r.txt"), text.getBytes(Charset.forName(charset)))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"windows-1252", "UTF-16LE", "UTF-16BE"})
  void recognisesAnEncodingWithNoMark(String charset) {
    assertSameAsClean(
        open(write(folder.resolve("r.txt"), CLEAN.getBytes(Charset.forName(charset)))));
  }

  @Test
  void needsOnlyTheRateWithoutATimeColumn() {
    Path file =
        write(folder.resolve("r.txt"), table("ECG (µV),PPG", ROWS, TextSpellingTest::values));
    assertThatThrownBy(() -> open(file)).hasMessageContaining("--rate");
    assertSameAsClean(open(file, "--rate", "250"));
  }

  @Test
  void takesARateStatedAboveTheTable() {
    assertSameAsClean(
        open(
            write(
                folder.resolve("r.txt"),
                table("Sampling rate (Hz):,250\nECG (µV),PPG", ROWS, TextSpellingTest::values))));
  }

  @Test
  void needsOnlyTheRolesWithoutAHeader() {
    Path file = write(folder.resolve("r.txt"), CLEAN.replace(HEADER + "\n", ""));
    assertThatThrownBy(() -> open(file)).hasMessageContaining("--channel 2=ecg");
    assertSameAsClean(open(file, "--channel", "2=ecg", "--channel", "3=ppg"));
  }

  @Test
  void findsTheClockAfterAnIndexWithoutAHeader() {
    assertSameAsClean(
        open(
            write(folder.resolve("r.txt"), indexed("", ",")),
            "--channel",
            "3=ecg",
            "--channel",
            "4=ppg"));
  }

  @Test
  void readsOneColumnWithADecimalComma() {
    assertThat(
            ecg(
                open(
                    write(folder.resolve("r.csv"), "ECG (mV)\n1,5\n2\nNaN\n1,25\n3,5\n"),
                    "--rate",
                    "250"))[0])
        .containsExactly(1.5f, 2, Float.NaN, 1.25f, 3.5f);
  }

  @Test
  void keepsThePlaceOfAnEmptyCell() {
    float[] read =
        ecg(
            open(
                write(
                    folder.resolve("r.csv"),
                    CLEAN.replace("0.004,-237.5", "0.004,").replace("0.008,-225.0", ",-225.0"))))[
            0];
    assertThat(read).hasSize(ROWS).startsWith(-0.25f, Float.NaN, -0.225f);
  }

  @Test
  void givesASlowerSensorInTheSameTableItsOwnRate() {
    Recording recording =
        open(
            write(
                folder.resolve("r.csv"),
                table("t,ecg_mV,ppg", ROWS, i -> i / 250.0 + ",1," + (i % 5 == 0 ? i : ""))));
    assertThat(recording.streams()).extracting(SignalStream::rateHz).containsExactly(250.0, 50.0);
    assertThat(recording.load(Modality.PPG).samples()[0]).hasSize(120).startsWith(0, 5, 10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.000,-250.0     | 0.000,about 3   | line 2: "about 3" is not a number in column ECG
      0.004,-237.5     | 0.004,"1,2,3"   | line 3: "1,2,3" is not a number in column ECG
      0.004,-237.5     | 0.004,1e99      | line 3: "1e99" is beyond the limit
      0.004,-237.5     | noon,-237.5     | line 3: "noon" is not a time
      0.004,-237.5     | 0,004,-237,5    | line 3: has 5 cells where the table has 3
      0.004,-237.5     | 0.004,"1        | line 3: a quotation mark is never closed
      2.396,362.5,1499 | 2.396,36        | line 601: has 2 cells
      """)
  void namesTheLineAndTheCauseOfAFault(String good, String bad, String message) {
    Path file = write(folder.resolve("r.csv"), CLEAN.replace(good, bad));
    assertThatThrownBy(() -> open(file))
        .isInstanceOf(RecordingException.class)
        .hasMessageContaining("r.csv " + message);
  }

  @Test
  void refusesATimeColumnThatMayCountSamples() {
    Path file = write(folder.resolve("r.txt"), timed("time", ms -> Long.toString(ms / 4)));
    assertThatThrownBy(() -> open(file)).hasMessageContaining("give --rate HZ or --unit time=ms");
    assertSameAsClean(open(file, "--rate", "250"));
    assertThat(open(file, "--unit", "time=ms").streams().get(0).rateHz()).isEqualTo(1000);
  }

  @Test
  void aGivenRateOverridesStampsThatContradictIt() {
    Recording recording =
        open(
            write(folder.resolve("r.txt"), timed("t_ms", ms -> Long.toString(2 * ms))),
            "--rate",
            "250");
    assertSameAsClean(recording);
    assertThat(recording.warnings()).singleElement().asString().contains("it gives 125 Hz");
  }

  @Test
  void doesNotTakeARisingSignalForTheClock() {
    Path file =
        write(
            folder.resolve("r.txt"),
            table("co2,ECG (µV),PPG", ROWS, i -> i * i / 1e5 + "," + values(i)));
    assertThatThrownBy(() -> open(file)).hasMessageContaining("has no time column");
    assertSameAsClean(open(file, "--rate", "250"));
  }

  @Test
  void doesNotTakeADamagedFirstRowForATitle() {
    Path column = write(folder.resolve("a.csv"), "ecg\nabout 3\n1\n2\n3\n");
    Path bare = write(folder.resolve("b.csv"), "1,2,oops\n" + "1,2,3\n".repeat(5));
    assertThatThrownBy(() -> open(column, "--rate", "250"))
        .hasMessageContaining("line 2: \"about 3\"");
    assertThatThrownBy(() -> open(bare, "--rate", "250", "--channel", "3=ecg"))
        .hasMessageContaining("line 1: \"oops\"");
  }

  @Test
  void refusesAnEndlessLine() {
    Path file = write(folder.resolve("r.csv"), "1".repeat(Limits.MAX_LINE_CHARS + 1));
    assertThatThrownBy(() -> open(file)).hasMessageContaining("line 1: is longer than the limit");
  }

  private void assertSameAsClean(Recording recording) {
    assertThat(ecg(recording)[0]).hasSize(ROWS).startsWith(-0.25f, -0.2375f);
    assertThat(chunks(recording))
        .isEqualTo(chunks(open(write(folder.resolve("clean/r.csv"), CLEAN))));
  }
}
