package dev.latido.cli.archive;

import static dev.latido.cli.archive.TestArchive.vitals;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryCommandTest {
  @TempDir Path folder;

  @Test
  void textStaysTextAndTimesFollowTheZone() throws Exception {
    Path odd = folder.resolve("it's [a] 100% odd * name?");
    TestArchive archive = new TestArchive(odd, "UTC");
    archive.add(
        "vitals",
        vitals("=1+1, \"x\"", Instant.parse("2027-07-01T22:30:00.000001Z"), 61.5, 97, 12));
    archive.flush();
    assertThat(
            Run.ok(
                    "query",
                    "--archive",
                    odd,
                    "--set=archive.time-zone=Europe/Madrid",
                    "SELECT patient_id, time, date, heart_rate_bpm, ecg_rate_bpm, [1, 2] AS list FROM vitals")
                .out())
        .endsWith(
            "\n\"'=1+1, \"\"x\"\"\",2027-07-02T00:30:00.000001+02:00,2027-07-01,61.5,,\"[1,2]\"\n");
    assertThat(
            Run.ok("query", "--archive", odd, "SELECT count(ecg.sample_rate_hz) AS n FROM alerts")
                .out())
        .isEqualTo("n\n0\n");
    assertThat(
            Run.ok(
                    "query",
                    "--archive",
                    odd,
                    "--since=2027-07-03",
                    "SELECT count(*) AS n FROM vitals")
                .out())
        .isEqualTo("n\n0\n");
    assertThat(Run.ok("archive", "erase", "=1+1, \"x\"", "--archive", odd).out())
        .startsWith("erased 1 rows");
    assertThat(archive.ask("FROM vitals")).isEmpty();
  }

  @Test
  void anAnalysisHasTheSameViewsAndItsSummaryIsItsDay() throws Exception {
    Path out = folder.resolve("out");
    Files.copy(Run.ROOT.resolve("testdata/recordings/pause.dat"), folder.resolve("pause.dat"));
    Run.ok(
        "analyze",
        Files.copy(Run.ROOT.resolve("testdata/recordings/pause.hea"), folder.resolve("@home.hea")),
        "--out",
        out);
    assertThat(Run.ok("query", "--archive", out, "SELECT * EXCLUDE (day) FROM patient_days").out())
        .isEqualTo(Files.readString(out.resolve("summary.csv")))
        .contains("\n'@home,60,");
    assertThat(
            Run.ok(
                    "query",
                    "--archive",
                    out,
                    "SELECT type, epoch(time) = time_s AS same, len(ecg.values) > 100 AS strip FROM alerts WHERE patient_id = '@home' AND state = 'RAISED'")
                .out())
        .isEqualTo("type,same,strip\nASYSTOLE,true,true\n");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("<dt>Worn (min)</dt><dd>1.0</dd>");
  }

  @Test
  void eachMistakeGetsOneLineThatNamesIt() throws Exception {
    assertRefused("there is no folder", "query", "--archive", folder.resolve("absent"), "SELECT 1");
    assertRefused("holds no archive", "query", "--archive", folder, "SELECT 1");
    assertRefused("holds no archive", "archive", "erase", "p", "--archive", folder);
    assertRefused("is not local", "query", "--archive", "s3://bucket/archive", "SELECT 1");
    assertRefused("no file system reads", "archive", "--to", "nothing://bucket/archive");
    assertRefused("--to is missing", "archive");
    Files.createDirectory(folder.resolve("_job"));
    assertRefused(
        "not a time zone",
        "query",
        "--archive",
        folder,
        "--set=archive.time-zone=Madrid",
        "SELECT 1");
    assertRefused("\"pulse\" not found", "query", "--archive", folder, "SELECT pulse FROM vitals");
    assertThat(
            Run.ok(
                    "query",
                    "--archive",
                    folder,
                    "SELECT current_setting('autoinstall_known_extensions') AS downloads")
                .out())
        .endsWith("false\n");
  }

  private static void assertRefused(String cause, Object... arguments) {
    Run run = Run.of(arguments);
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains(cause);
  }
}
