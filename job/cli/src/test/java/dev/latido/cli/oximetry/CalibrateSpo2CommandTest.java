package dev.latido.cli.oximetry;

import static java.util.Locale.ROOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.cli.oximetry.ReferenceRatios.Point;
import dev.latido.simulator.RealRecordings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class CalibrateSpo2CommandTest {
  private static final String HELD_OUT = "fit: RMS error (\\S+)";
  private static final String PRESENT = "Present curve: RMS error (\\S+)";

  /** The arguments of a row's format are the clip, the time, red, infrared and the reference. */
  private static final String CLIPS = "%1$d,%3$.0f,%4$.0f,%5$.0f";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "clip,red,infrared,reference_spo2 | %1$d,%3$.0f,%4$.0f,%5$.0f | 64",
        "Subject,PPG_RED,IR,SaO2 | s%1$d,%3$.0f,%4$.0f,%5$.0f | 200",
        "Time (s);Red;IR;SpO2 (%) | %2$.3f;%3$.0f;%4$.0f;%5$.0f | 25"
      })
  void recoversTheCurveThatMadeTheLight(String header, String row, int rateHz) throws IOException {
    assertIsTheDevicesCurve(run(write(header, row, rateHz, 3)));
  }

  @Test
  void takesTheReferenceFromAnotherFile() throws IOException {
    Path light = write("time_s,red,ir", "%2$.3f,%3$.0f,%4$.0f", 50, 3);
    List<String> lines = new ArrayList<>(List.of("time_s,spo2_percent"));
    IntStream.range(0, 10).forEach(clip -> lines.add((20 * clip + 4) + "," + (98 - 3 * clip)));
    Path readings = Files.write(folder.resolve("readings.csv"), lines);

    assertIsTheDevicesCurve(run(light, "--readings", readings.toString()));
  }

  @Test
  void whatItPrintsIsAConfigFileThatRemovesTheError() throws IOException {
    Path light = write("clip,a,b,c", CLIPS, 64, 3);
    String first = run(light, "--red", "a", "--infrared", "b", "--reference", "c");
    Path config = Files.writeString(folder.resolve("device.yaml"), first);

    String second =
        run(
            light,
            "--red",
            "a",
            "--infrared",
            "b",
            "--reference",
            "c",
            "--config",
            config.toString());

    assertThat(number(first, PRESENT)).isGreaterThan(3);
    assertThat(number(second, PRESENT)).isLessThan(0.1);
  }

  @Test
  void aReadingHasNoSayInTheCurveThatJudgesIt() {
    List<Point> points =
        List.of(
            new Point(1, 90),
            new Point(2, 80),
            new Point(3, 70),
            new Point(4, 60),
            new Point(5, 40));

    // For a line, a left-out error is the residual over 1 less the leverage.
    double[] errors = {2 / 0.4, 0, -2 / 0.8, -4 / 0.7, 4 / 0.4};
    double rms = Math.sqrt(Arrays.stream(errors).map(e -> e * e).average().orElseThrow());
    assertThat(CurveFit.heldOutErrors(points, 1).rms()).isCloseTo(rms, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "clip,red,green,spo2 | 3 | --degree=1 | no infrared column",
        "clip,ir,red,spo2 | 3 | --degree=1 | swapped",
        "clip,red,ir,spo2 | 0.2 | --degree=1 | span of 5 points",
        "clip,red,ir,spo2 | -1 | --degree=1 | is not an SpO2",
        "clip,red,ir,spo2 | 3 | --degree=3 | the fit needs 12",
        "clip,red,ir,spo2 | 3 | --degree=0 | --degree must be",
        "clip,red,ir,spo2 | 3 | --rate=5 | 20 to 1000 Hz",
        "clip,red,ir,spo2 | 3 | --rate=NaN | 20 to 1000 Hz"
      })
  void refusesWhatCannotGiveACurve(String header, double fall, String option, String cause)
      throws IOException {
    Path light = write(header, CLIPS, 64, fall);

    assertThatThrownBy(() -> run(light, option)).hasMessageContaining(cause);
  }

  @Test
  void theHypoxiaClipsAreWithinTheirStatedErrors() {
    Optional<Path> file = RealRecordings.find("oximetry/hypoxia-clips-64hz.csv");
    assumeTrue(file.isPresent(), RealRecordings.ABSENT);

    String out = run(file.get(), "--rate", "64");

    assertThat(number(out, "# (\\d+) readings")).isGreaterThan(50);
    assertThat(number(out, PRESENT)).isLessThan(4.5);
    assertThat(number(out, HELD_OUT)).isLessThan(3.5);
  }

  private static void assertIsTheDevicesCurve(String out) {
    assertThat(number(out, "polynomial: (\\S+),")).isCloseTo(110, within(0.2));
    assertThat(number(out, "polynomial: \\S+, (\\S+)")).isCloseTo(-25, within(0.2));
    assertThat(number(out, HELD_OUT)).isLessThan(0.1);
  }

  /** Ten clips of 6 s, 20 s apart, from a device whose curve is 110 - 25 R. */
  private Path write(String header, String row, int rateHz, double fallAClip) throws IOException {
    List<String> lines = new ArrayList<>(List.of(header));
    for (int clip = 0; clip < 10; clip++) {
      double percent = 98 - fallAClip * clip;
      for (int i = 0; i < 6 * rateHz; i++) {
        double phase = 2 * Math.PI * 1.2 * i / rateHz;
        double absorbance = 0.01 * (Math.sin(phase) + 0.4 * Math.sin(2 * phase));
        double red = 80_000 * Math.exp(-absorbance * (110 - percent) / 25);
        double infrared = 120_000 * Math.exp(-absorbance);
        lines.add(
            String.format(
                ROOT, row, clip, 20 * clip + (double) i / rateHz, red, infrared, percent));
      }
    }
    return Files.write(folder.resolve("light.csv"), lines);
  }

  private static String run(Path file, String... options) {
    CalibrateSpo2Command command = new CalibrateSpo2Command();
    StringWriter out = new StringWriter();
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.add(file.toString());
    new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(new StringWriter()))
        .parseArgs(arguments.toArray(String[]::new));
    assertThat(command.call()).isZero();
    return out.toString();
  }

  private static double number(String text, String pattern) {
    Matcher match = Pattern.compile(pattern).matcher(text);
    assertThat(match.find()).as(text).isTrue();
    return Double.parseDouble(match.group(1));
  }
}
