package dev.latido.cli.analyze;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Launcher;
import dev.latido.cli.Run;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example's jar, loaded by the launcher as docs/extensions.md says. */
class ExampleExtensionIT {
  private static final Path EXAMPLE = Run.ROOT.resolve("examples/rate-drop");

  @TempDir Path folder;

  @Test
  void itsRuleRaisesAndClearsItsAlertByItsOwnSetting() throws Exception {
    StringBuilder csv = new StringBuilder("ECG (mV)\n");
    for (float value :
        Scenario.seeded(1)
            .heartRate(90)
            .with(Episode.suddenRate(30, 30, 66))
            .start()
            .ecg()
            .until(100)[0]) {
      csv.append(value).append('\n');
    }
    Path recording = Files.writeString(folder.resolve("slowing.csv"), csv);
    Path out = folder.resolve("out");
    Path log = folder.resolve("log");
    ProcessBuilder launcher =
        new ProcessBuilder(
            Launcher.in(folder).toString(),
            "analyze",
            recording.toString(),
            "--rate",
            "250",
            "--out",
            out.toString(),
            "--set",
            "extensions.rate-drop.percent=15");
    launcher
        .environment()
        .put("LATIDO_EXTENSIONS", EXAMPLE.resolve("target/rate-drop.jar").toString());

    int code = launcher.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();

    assertThat(code).as(Files.readString(log)).isZero();
    assertThat(Files.readAllLines(out.resolve("alerts.csv")))
        .filteredOn(row -> row.contains("RATE_DROP"))
        .satisfiesExactly(
            row -> assertThat(row).contains("RAISED,LOW"),
            row -> assertThat(row).contains("CLEARED"));
  }

  @Test
  void itIsUnderSixtyLines() throws Exception {
    assertThat(
            Files.readAllLines(EXAMPLE.resolve("src/main/java/com/example/ratedrop/RateDrop.java")))
        .hasSizeLessThan(60);
  }
}
