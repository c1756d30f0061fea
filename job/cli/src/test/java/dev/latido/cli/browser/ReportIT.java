package dev.latido.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Latido;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report of a real analysis, opened from disk. */
class ReportIT {
  private static final int RATE_HZ = 250;
  private static final int SECONDS = 60;

  @Test
  void drawsItsPlotsAndShowsAnIdAsText(@TempDir Path folder) throws IOException {
    try (Browser browser = Browser.start()) {
      Path recording = Files.writeString(folder.resolve(Browser.MARKUP + ".csv"), pause());
      Path results = folder.resolve("results");
      StringWriter said = new StringWriter();
      PrintWriter out = new PrintWriter(said);
      int code = Latido.run(out, out, "analyze", recording.toString(), "--out", results.toString());
      assertThat(code).as(said.toString()).isZero();

      browser.open(results.resolve("report.html").toUri().toString());

      assertThat(browser.text("main")).contains(Browser.MARKUP, "Asystole");
      assertThat(browser.count("img")).isZero();
      assertThat(browser.texts("figcaption")).hasSizeGreaterThan(3);
      for (String caption : browser.texts("figcaption")) {
        // Rates that agree lie on top of each other, so any series will do.
        browser.await(
            "a plot under " + caption,
            () -> IntStream.range(0, 3).anyMatch(series -> browser.pixels(caption, series) > 20));
      }
      assertThat(browser.errors()).isEmpty();
    }
  }

  private static String pause() {
    SimulatedPatient patient =
        Scenario.seeded(1).ecg(RATE_HZ, "II").ppgRate(RATE_HZ).with(Episode.pause(30, 8)).start();
    float[] ecg = patient.ecg().next(RATE_HZ * SECONDS)[0];
    float[][] light = patient.ppg().next(RATE_HZ * SECONDS);
    StringBuilder csv = new StringBuilder("time_s,ecg_mv,red,infrared\n");
    for (int i = 0; i < ecg.length; i++) {
      csv.append((double) i / RATE_HZ).append(',').append(ecg[i]).append(',');
      csv.append(light[0][i]).append(',').append(light[1][i]).append('\n');
    }
    return csv.toString();
  }
}
