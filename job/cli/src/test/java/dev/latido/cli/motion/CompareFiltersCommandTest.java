package dev.latido.cli.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.connectors.recording.text.Table;
import dev.latido.simulator.RealRecordings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class CompareFiltersCommandTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void ranksEveryFilterAgainstTheRestingHand() throws IOException {
    Path record = shake("wrist", 40, 0.2);

    assertThat(run(record, "--reference", folder.resolve("{name}-rest.csv"))).isZero();
    assertThat(cells("ranking.csv", "filter", "")).hasSize(12).contains("vssapa", "convex");
    // The pulse has a power of 0.58 and the artefact of 1, which gives a correlation of 0.606.
    assertThat(number("none", "correlation")).isCloseTo(0.606, within(0.02));
    assertThat(number("none", "residual_band2_percent")).isEqualTo(100);
    assertThat(number("rls", "correlation")).isGreaterThan(0.95);
    assertThat(number("rls", "power_left_percent")).isCloseTo(100 * 0.58 / 1.58, within(5.0));
    assertThat(number("stream", "correlation")).isGreaterThan(0.95);
    assertThat(number("nlms", "residual_band2_percent")).isLessThan(50);
    assertThat(
            cells("ranking.csv", "correlation", "").stream()
                .map(text -> -Double.parseDouble(text))
                .toList())
        .isSorted();
    assertThat(cells("filters.csv", "axis", "")).containsOnly("Y");
    assertThat(out.toString().lines()).hasSize(13);
    assertThat(folder.resolve("out/compare-filters.html"))
        .content()
        .contains("Coherence with the resting hand");
  }

  @Test
  void withoutAReferenceRanksByResidualMotionAndLeavesTheRestEmpty() throws IOException {
    assertThat(run(shake("wrist", 25, 0.2))).isZero();
    assertThat(cells("ranking.csv", "filter", "")).endsWith("none");
    assertThat(cells("ranking.csv", "correlation", "")).containsOnly("");
  }

  @Test
  void goesOnPastRecordsThatCannotBeCompared() throws IOException {
    assertThat(run(shake("brief", 5, 0.2), shake("still", 25, 0), shake("good", 25, 0.2)))
        .isEqualTo(2);
    assertThat(err.toString()).contains("shorter than the 20 s", "accelerometer is flat");
    assertThat(cells("filters.csv", "record", "")).containsOnly("good");
  }

  @Test
  void refusesReferencesAndBandsThatDoNotFit() throws IOException {
    Path first = shake("a", 21, 0.2);

    assertThat(run(first, shake("b", 21, 0.2), "--reference", first)).isNotZero();
    assertThat(run(first, "--band", "7-4")).isNotZero();
    assertThat(err.toString()).contains("2 records but 1 of --reference", "not a rising range");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void findsThePublishedCoherenceOfTheMovingAndRestingHands() {
    Optional<Path> study = RealRecordings.find("vazquez");
    assumeTrue(study.isPresent(), RealRecordings.ABSENT);
    Path records = study.get();

    run(
        records.resolve("finger4.hea"),
        "--band",
        "3-7",
        "--reference",
        records.resolve("finger4.clean.csv"));
    assertThat(number("none", "resting_coherence_band1")).isCloseTo(0.38, within(0.01));
  }

  /** Writes a pulse under two tones of motion on Y, and the pulse alone as NAME-rest.csv. */
  private Path shake(String name, int seconds, double g) throws IOException {
    Random random = new Random(1);
    StringBuilder moving = new StringBuilder("time_s,PPG,ACC_X (g),ACC_Y (g),ACC_Z (g)\n");
    StringBuilder resting = new StringBuilder("time_s,PPG\n");
    for (int i = 0; i < seconds * 125; i++) {
      double t = i / 125.0;
      double pulse = Math.sin(7.3 * t) + 0.4 * Math.sin(14.6 * t + 1);
      double motion = Math.sin(21 * t) + Math.sin(26 * t);
      double x = g * random.nextGaussian();
      double y = g * (motion + 0.05 * random.nextGaussian());
      moving.append(String.format(Locale.ROOT, "%.3f,%f,%f,%f,1%n", t, 50 + pulse + motion, x, y));
      resting.append(String.format(Locale.ROOT, "%.3f,%f%n", t, pulse));
    }
    Files.writeString(folder.resolve(name + "-rest.csv"), resting);
    return Files.writeString(folder.resolve(name + ".csv"), moving);
  }

  private int run(Object... arguments) {
    List<String> words = new ArrayList<>(List.of("--out", folder.resolve("out").toString()));
    for (Object argument : arguments) {
      words.add(argument.toString());
    }
    return new CommandLine(new CompareFiltersCommand())
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(words.toArray(String[]::new));
  }

  private double number(String filter, String column) {
    return Double.parseDouble(cells("ranking.csv", column, filter).get(0));
  }

  /** A column's cells in the rows of one filter, or in all rows if {@code filter} is empty. */
  private List<String> cells(String file, String column, String filter) {
    List<String> cells = new ArrayList<>();
    try (Table table = Table.open(folder.resolve("out").resolve(file), "filter", column)) {
      while (table.next()) {
        if (filter.isEmpty() || table.text("filter").equals(filter)) {
          cells.add(table.text(column));
        }
      }
    }
    return cells;
  }
}
