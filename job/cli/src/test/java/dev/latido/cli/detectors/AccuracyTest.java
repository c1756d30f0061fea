package dev.latido.cli.detectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.cli.Run;
import dev.latido.simulator.RealRecordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A floor under each figure that the README claims, by the command that docs/accuracy.md gives. */
class AccuracyTest {
  @TempDir static Path folder;

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      mitdb,      detection.csv,    beats,      f1_percent,          99.88, 100
      nstdb,      detection.csv,    beats,      f1_percent,          97.3,  100
      capnobase,  detection.csv,    pulses,     f1_percent,          99.95, 100
      capnobase,  rates.csv,        breathing,  mean_error_per_min,  0,     0.5
      capnobase,  rates.csv,        breathing,  coverage_percent,    85,    100
      spc2015,    rates.csv,        pulse_rate, mean_error_per_min,  0,     1
      spc2015,    rates.csv,        pulse_rate, coverage_percent,    95,    100
      alarms2015, alarm-scores.csv, (all),      score,               85,    100
      alarms2015, alarm-scores.csv, (all),      sensitivity_percent, 94,    100
      spc2015,    alert-counts.csv, (all),      high,                0,     0
      spc2015,    alert-counts.csv, (all),      medium,              0,     0
      bami,       alert-counts.csv, (all),      high,                0,     0
      bami,       alert-counts.csv, (all),      medium,              0,     0
      jarchi,     alert-counts.csv, (all),      high,                0,     0
      jarchi,     alert-counts.csv, (all),      medium,              0,     0
      """)
  void aHeadlineFigureHolds(
      String set, String file, String row, String column, double least, double most)
      throws IOException {
    Optional<Path> records = RealRecordings.find(set);
    assumeTrue(records.isPresent(), RealRecordings.ABSENT);
    Path out = folder.resolve(set);
    if (!Files.exists(out)) {
      Run.ok(
          "evaluate",
          records.get(),
          "--out",
          out,
          "--count-alerts=" + Set.of("spc2015", "bami", "jarchi").contains(set));
    }
    List<List<String>> rows =
        Files.readAllLines(out.resolve(file)).stream()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    List<String> pooled =
        rows.stream()
            .filter(one -> one.contains("(all)") && one.contains(row))
            .findAny()
            .orElseThrow();
    double figure = Double.parseDouble(pooled.get(rows.get(0).indexOf(column)));
    System.out.println(set + " " + row + " " + column + " " + figure);
    assertThat(figure).isBetween(least, most);
  }
}
