package dev.latido.cli.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class InspectCommandTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private String file(String name, String header) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    String rows =
        IntStream.range(0, 2500)
            .filter(i -> i < 500 || i >= 1250)
            .mapToObj(i -> i * 4 + ",1,2\n")
            .collect(Collectors.joining());
    return Files.writeString(file, header + "\n" + rows).toString();
  }

  private int inspect(String... arguments) {
    return new CommandLine(new InspectCommand())
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              err.write(failure.getMessage());
              return 2;
            })
        .execute(arguments);
  }

  @Test
  void showsChannelsGapsAndAnalyses() throws IOException {
    assertThat(inspect(file("a.csv", "t_ms,Lead II (uV),te\033[2Jmp"))).isZero();
    assertThat(out.toString())
        .contains(
            "250 Hz, 0 s to 10 s, 1 gap of 3 s",
            "channel 2 \"Lead II\", in uV",
            "gap from 2 s to 5 s",
            "te\\u001b[2Jmp",
            "pulses (needs a PPG)")
        .containsPattern("Allows +beats");
  }

  @Test
  void goesOnAfterABadFileAndTellsOfItInTheExitCode() throws IOException {
    assertThat(inspect(folder.resolve("gone.edf").toString(), file("a.csv", "t_ms,ecg,ppg")))
        .isEqualTo(2);
    assertThat(err.toString()).contains("gone.edf: no such file");
    assertThat(out.toString()).containsPattern("Patient +a\\R");
  }

  @Test
  void neverMergesInputsWithOneName() throws IOException {
    String header = "t_ms,ecg,ppg";
    String first = file("x/a.csv", header);
    inspect(
        first,
        first,
        file("y/a.csv", header),
        file("x-a.csv", header),
        file("b.csv", header),
        file("b.txt", header));
    assertThat(
            out.toString()
                .lines()
                .filter(line -> line.startsWith("Patient"))
                .map(line -> line.split(" +")[1]))
        .containsExactly("x-a-2", "y-a", "x-a", "b.csv", "b.txt");
  }

  @Test
  void refusesAFlagThatNamesNoChannel() throws IOException {
    assertThat(inspect(file("a.csv", "t_ms,ecg,ppg"), "--channel", "ekg=ecg:II")).isEqualTo(2);
    assertThat(err.toString()).contains("no channel is called \"ekg\"", "[t, ecg, ppg]");
  }
}
