package dev.latido.dsp.latepotential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.settings.Settings;
import dev.latido.simulator.RealRecordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CriteriaTest {
  private static final LatePotentialSettings DEFAULTS =
      Settings.defaults(LatePotentialSettings.class);

  @ParameterizedTest
  @CsvSource({
    "SIMSON, 114, 38, 20, 0",
    "SIMSON, 115, 39, 19.9, 3",
    "FIR, 123, 43, 23, 0",
    "FIR, 124, 44, 22.9, 3"
  })
  void limitItselfIsNotMet(Filter filter, double qrsd, double las40, double rms40, int met) {
    assertThat(DEFAULTS.criteria(filter).met(qrsd, las40, rms40)).isEqualTo(met);
  }

  @ParameterizedTest
  @CsvSource({
    "SIMSON, 1, 50, 18, 0, 68",
    "SIMSON, 2, 50, 18, 0, 68",
    "SIMSON, 3, 48, 20, 0, 68",
    "FIR, 1, 49, 19, 9, 59",
    "FIR, 2, 49, 19, 3, 65",
    "FIR, 3, 47, 21, 2, 66"
  })
  void reproduceTheThesisFromItsMeasurements(
      Filter filter, int needed, int found, int missed, int falselyFound, int cleared)
      throws IOException {
    Optional<Path> file = RealRecordings.find("thesis/late-potential-features.csv");
    assumeTrue(file.isPresent(), RealRecordings.ABSENT);
    int[] counts = new int[4];
    for (String line : Files.readAllLines(file.orElseThrow())) {
      String[] cells = line.split(",", -1);
      if (cells[0].equalsIgnoreCase(filter.name())
          && Set.of("c", "n", "cVLPj", "nVLPj").contains(cells[1])) {
        int met =
            DEFAULTS
                .criteria(filter)
                .met(
                    Double.parseDouble(cells[5]),
                    Double.parseDouble(cells[6]),
                    Double.parseDouble(cells[7]));
        counts[(Boolean.parseBoolean(cells[3]) ? 0 : 2) + (met >= needed ? 0 : 1)]++;
      }
    }
    assertThat(counts).containsExactly(found, missed, falselyFound, cleared);
  }
}
