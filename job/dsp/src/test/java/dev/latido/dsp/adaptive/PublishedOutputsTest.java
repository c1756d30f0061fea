package dev.latido.dsp.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.dsp.motion.FilterKind;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.settings.SettingValues;
import dev.latido.dsp.settings.Settings;
import dev.latido.simulator.RealRecordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PublishedOutputsTest {
  private static final int FIRST_COMPARED = 210;

  /**
   * Where the authors' runs differ from their table. They never carried p over to the next step.
   */
  private static final MotionSettings AS_RUN =
      Settings.of(
          MotionSettings.class,
          Map.of(
              "slms.step", "0.02",
              "apa.order", "6",
              "vssapa.order", "6",
              "vssapa.smoothing", "0",
              "vssapa.knee", Double.toString(0.002 / (0.8 * 0.8)),
              "vssnlms.smoothing", "0",
              "vssnlms.knee", Double.toString(0.0001 / (0.999 * 0.999))));

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"RLS", "CONVEX"})
  void reproducesTheAuthorsOutput(FilterKind kind) throws IOException {
    Optional<Path> file =
        RealRecordings.find("vazquez/outputs" + (kind == FilterKind.SSLMS ? 6 : 3) + ".csv");
    assumeTrue(file.isPresent(), RealRecordings.ABSENT);
    List<String> lines = Files.readAllLines(file.get());
    int column = List.of(lines.get(0).split(",")).indexOf(SettingValues.spelling(kind));
    assertThat(lines.size()).isGreaterThan(400);

    AdaptiveFilter filter = kind.published(AS_RUN);
    for (int n = 0; n < lines.size() - 1; n++) {
      double[] row =
          Arrays.stream(lines.get(n + 1).split(",")).mapToDouble(Double::parseDouble).toArray();
      double error = filter.next(row[1], row[0], true);
      double output = filter instanceof AffineProjection apa ? apa.meanError() : error;
      if (n >= FIRST_COMPARED) {
        assertThat(output).as("sample %d", n).isCloseTo(row[column], within(1e-9));
      }
    }
  }
}
