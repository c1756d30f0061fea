package dev.latido.cli.latepotential;

import static dev.latido.cli.sheet.SheetCommands.number;
import static dev.latido.cli.sheet.SheetCommands.record;
import static dev.latido.cli.sheet.SheetCommands.rows;
import static dev.latido.cli.sheet.SheetCommands.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.cli.UsageException;
import dev.latido.cli.sheet.SheetCommands.Run;
import dev.latido.simulator.LatePotentialGroup;
import dev.latido.simulator.RealRecordings;
import dev.latido.simulator.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatePotentialsCommandTest {
  private static final Scenario HEALTHY = LatePotentialGroup.CLEAN.member(1, 0);
  private static final Scenario SCARRED = LatePotentialGroup.CLEAN_FIXED.member(1, 0);

  @TempDir Path folder;
  @TempDir Path out;

  @Test
  void labelsGiveAccuracyWithUnassessableStudiesApart() throws Exception {
    frank("found", SCARRED, 1000);
    frank("cleared", HEALTHY, 1000);
    frank("missed", HEALTHY, 1000);
    frank("slow", HEALTHY, 500);
    Path labels = out.resolve("labels.csv");
    Files.writeString(
        labels, "patient_id,has_late_potential\nfound,true\ncleared,false\nmissed,1\nslow,0\n");

    Run run = study(folder, "--labels", labels, "--beats", 20, "--filter", "simson");

    assertThat(run.exitCode()).isZero();
    assertThat(rows(out.resolve("late-potentials.csv")))
        .extracting(
            row -> row.get("patient_id") + " " + row.get("verdict") + " " + row.get("beats"))
        .containsExactly(
            "cleared NEGATIVE 20",
            "found POSITIVE 20",
            "missed NEGATIVE 20",
            "slow NOT_ASSESSABLE 0");
    assertThat(rows(out.resolve("late-potentials-accuracy.csv")).get(1))
        .containsAllEntriesOf(
            Map.of(
                "rule", "2 of 3",
                "not_assessable", "1",
                "sensitivity_percent", "50",
                "specificity_percent", "100",
                "ppv_percent", "100",
                "npv_percent", "50"));
    assertThat(out.resolve("late-potentials.html"))
        .content()
        .contains("ROC space", "onset", "40 µV", "Spectrum", "under 1,000 Hz");
  }

  @Test
  void simulatedGroupsShowTheNoiseThatAveragingLeaves() throws Exception {
    study("--simulate", "--group-size", 1, "--beats", 60);

    List<Map<String, String>> groups = rows(out.resolve("late-potentials-groups.csv"));
    assertThat(groups)
        .extracting(row -> row.get("group") + row.get("beat_to_beat_positive"))
        .containsExactly("c0", "cVLP0", "cVLPj1", "n0", "nVLP0", "nVLPj1");
    // 12 µV of white noise, of whose 500 Hz about 190 pass, over 60 beats.
    assertThat(number(groups.get(3), "remaining_variance_uv2"))
        .isCloseTo(12 * 12 * 0.38 / 60, withinPercentage(30));
    assertThat(number(groups.get(0), "snr_db")).isGreaterThan(number(groups.get(3), "snr_db") + 6);
  }

  @Test
  void infarctionRecordsArePositive() throws Exception {
    Optional<Path> set = RealRecordings.find("ptbdb-infarction");
    assumeTrue(set.isPresent(), RealRecordings.ABSENT);
    study(set.orElseThrow().resolve("s0014lre.hea"), set.orElseThrow().resolve("s0016lre.hea"));
    assertThat(rows(out.resolve("late-potentials.csv")))
        .extracting(row -> row.get("verdict"))
        .containsExactly("POSITIVE", "POSITIVE", "POSITIVE", "POSITIVE");
  }

  @Test
  void wrongUsageIsNamed() throws IOException {
    Path limb = record(folder.resolve("limb"), 1000, List.of("II"), new float[5000]);
    Path labels =
        Files.writeString(out.resolve("l.csv"), "patient_id,has_late_potential\na,maybe\n");
    assertThatThrownBy(this::study).isInstanceOf(UsageException.class);
    assertThatThrownBy(() -> study(limb)).hasMessageContaining("X, Y and Z");
    assertThatThrownBy(() -> study(limb, "--criteria", 4)).hasMessageContaining("at most 3");
    assertThatThrownBy(() -> study(limb, "--filter", "iir")).hasMessageContaining("simson, fir");
    assertThatThrownBy(() -> study(limb, "--labels", labels)).hasMessageContaining("line 2");
  }

  private Run study(Object... arguments) throws Exception {
    Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
    all[arguments.length] = "--out=" + out;
    return run(new LatePotentialsCommand(), all);
  }

  private void frank(String name, Scenario scenario, int rateHz) throws IOException {
    List<String> leads = List.of("vx", "vy", "vz");
    record(
        folder.resolve(name), rateHz, leads, scenario.ecg(rateHz, leads).start().ecg().until(30));
  }
}
