package dev.latido.cli.drill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.health.JobHealth;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each fault lasts until the other patients' alerts have shown that they do not wait for its end.
 */
class PartialFaultsIT {
  @Test
  void alertsGoOnThroughEachFaultAndNobodyIsCalledSilent(@TempDir Path folder) throws Exception {
    DrillOutcome outcome =
        RandomDrill.run(
            folder,
            System.getProperty("java.class.path"),
            new Random(1),
            drill -> {
              drill.deal(Fault.LARGE_JUNK, () -> {});
              drill.deal(
                  Fault.OPEN_TRANSACTION,
                  () -> awaitAlerts(drill, 14, JobHealth.State.PARTLY_BLIND));
              drill.deal(Fault.RESULTS_OFFLINE, () -> awaitAlerts(drill, 14, JobHealth.State.WELL));
              drill.deal(
                  Fault.IDLE_INPUT_OFFLINE,
                  () -> awaitAlerts(drill, 5, JobHealth.State.PARTLY_BLIND));
            });

    StringWriter report = new StringWriter();
    outcome.print(new PrintWriter(report));
    assertThat(outcome.isWhole()).as(report.toString()).isTrue();
  }

  private static void awaitAlerts(RandomDrill drill, int count, JobHealth.State state) {
    long before = asystoles(drill);
    for (int waits = 0;
        asystoles(drill) < before + count || drill.alerts().state() != state;
        waits++) {
      assertThat(waits)
          .as("waits for %s alerts, in the state %s", count, drill.alerts().state())
          .isLessThan(450);
      RandomDrill.pass(Duration.ofMillis(200));
    }
  }

  private static long asystoles(RandomDrill drill) {
    return drill.alerts().raised().stream()
        .filter(seen -> seen.alert().getType().equals("ASYSTOLE"))
        .count();
  }
}
