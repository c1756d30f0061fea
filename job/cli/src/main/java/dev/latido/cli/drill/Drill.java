package dev.latido.cli.drill;

import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.TopicSpec;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The drill's steps and its verdict. The undisturbed run reads the same input topics afterwards, so
 * that both runs see the same arrival times, the broker's outage included.
 */
final class Drill {
  /** Leaves time to stop the cluster within ten minutes. */
  private static final Duration LONGEST = Duration.ofMinutes(9);

  /** Twice the silence that raises DEVICE_SILENT. */
  private static final Duration JOB_OUTAGE = Duration.ofSeconds(30);

  /** After this the last alerts are raised, and the windows that have ended are final. */
  private static final Duration SETTLING = Duration.ofSeconds(40);

  private static final Set<String> MAY_BE_EMPTY =
      Set.of(
          "rejected",
          "cleaned-ppg",
          "backfill.cleaned-ppg",
          "backfill.coherence",
          "backfill.late-potentials");

  private final ClusterScript cluster;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Instant began = Instant.now();
  private Instant brokerDown = Instant.MAX;
  private Instant brokerBack = Instant.MAX;

  Drill(ClusterScript cluster, PrintWriter out, PrintWriter err) {
    this.cluster = cluster;
    this.out = out;
    this.err = err;
  }

  /** Returns whether everything held. */
  boolean run(DataFolder referenceData) {
    cluster.run("up", "broker");
    LatidoSettings settings = settings(Map.of());
    LatidoSettings reference = settings(Map.of("kafka.output-prefix", "undisturbed."));
    try (TopicAdmin admin = new TopicAdmin(settings.kafka().cluster())) {
      admin.createMissing(settings.kafka().topicLayout());
      try (Published disturbed = new Published(settings.kafka().cluster())) {
        step("publishing " + DrillFleet.BACKLOG_SECONDS / 60 + " minutes of backlog");
        Set<String> steady;
        try (DrillFleet fleet = new DrillFleet(settings.kafka().cluster(), admin)) {
          steady = fleet.steadyPatients();
          disturb(disturbed);
        }
        Instant ended = Instant.now();
        step("the fleet has stopped; running the job once more, undisturbed");
        try (LocalFlink unused = LocalJob.start(reference, referenceData, this::step);
            Published undisturbed = new Published(reference.kafka().cluster())) {
          await(
              () ->
                  Instant.now().isAfter(ended.plus(SETTLING))
                      && isQuiet(undisturbed, ended)
                      && isQuiet(disturbed, ended),
              disturbed,
              undisturbed);
          boolean same = compare(disturbed, undisturbed, ended);
          return checkSilence(disturbed, steady, ended) && same;
        }
      }
    }
  }

  private void disturb(Published results) {
    step("catching up at parallelism 2, with no limit on how far one subtask reads ahead");
    cluster.submit(
        "start",
        Map.of("kafka.read-ahead", "1h", "kafka.properties.max.partition.fetch.bytes", "262144"));
    awaitLive(results);

    step("killing a TaskManager");
    cluster.run("kill", "taskmanager-1");
    cluster.run("up", "taskmanager-1");
    awaitLive(results);
    if (cluster.restores() == 0) {
      throw new CommandException("the TaskManager that was killed held no part of the job");
    }

    step("killing the broker, and starting it again");
    brokerDown = Instant.now();
    cluster.run("kill", "broker");
    cluster.run("up", "broker");
    brokerBack = Instant.now();
    awaitLive(results);

    step("stopping with a savepoint, and resuming at parallelism 3 after an outage");
    cluster.run("savepoint");
    Instant resume = Instant.now().plus(JOB_OUTAGE);
    await(() -> Instant.now().isAfter(resume), results);
    cluster.submit("submit", Map.of("flink.parallelism.default", "3"));
    awaitLive(results);
  }

  private boolean compare(Published disturbed, Published undisturbed, Instant closedBy) {
    boolean same = true;
    out.printf("%-24s %9s %8s %17s%n", "Topic", "Expected", "Missing", "Extra or doubled");
    for (TopicSpec topic : Published.TOPICS) {
      Difference difference =
          Difference.between(
              undisturbed.counts(topic, closedBy), disturbed.counts(topic, closedBy));
      out.printf(
          "%-24s %9d %8d %17d%n",
          topic.name(),
          difference.expected(),
          difference.missing().size(),
          difference.extra().size());
      difference.missing().stream().limit(2).forEach(r -> out.printf("  missing: %.300s%n", r));
      difference.extra().stream().limit(2).forEach(r -> out.printf("  extra: %.300s%n", r));
      same &=
          difference.isNone() && (difference.expected() > 0 || MAY_BE_EMPTY.contains(topic.name()));
    }
    return same;
  }

  /** No chunk arrives while the broker is down, so that silence is a true one. */
  private boolean checkSilence(Published disturbed, Set<String> steady, Instant ended) {
    long wrong = 0;
    Set<String> unnoticed = new HashSet<>(steady);
    for (AlertRecord alert : disturbed.alerts()) {
      Instant time = alert.getTime();
      if (alert.getType().equals("DEVICE_SILENT")
          && alert.getState().equals("RAISED")
          && steady.contains(alert.getPatientId())) {
        if (time.isAfter(ended)) {
          unnoticed.remove(alert.getPatientId());
        } else if (time.isBefore(brokerDown) || time.isAfter(brokerBack.plusSeconds(3))) {
          wrong++;
        }
      }
    }
    out.printf(
        "False DEVICE_SILENT: %d. Silent at the end without an alert: %d.%n",
        wrong, unnoticed.size());
    return wrong == 0 && unnoticed.isEmpty();
  }

  private static boolean isQuiet(Published results, Instant ended) {
    return results.latestVitals().isAfter(ended.minusSeconds(5))
        && results.lastHeard().isBefore(Instant.now().minusSeconds(12));
  }

  /** Waits until vitals of signal that has yet to be sent are committed. */
  private void awaitLive(Published results) {
    Instant now = Instant.now();
    await(() -> results.latestVitals().isAfter(now), results);
  }

  private void await(BooleanSupplier done, Published... reading) {
    while (!done.getAsBoolean()) {
      if (Stop.isRequested() || Instant.now().isAfter(began.plus(LONGEST))) {
        throw new CommandException("the drill did not get past its last step");
      }
      for (Published results : reading) {
        results.poll();
      }
    }
  }

  private LatidoSettings settings(Map<String, String> more) {
    Map<String, String> values = new HashMap<>(more);
    values.put("kafka.bootstrap-servers", cluster.bootstrapServers());
    return LatidoSettings.of(values);
  }

  private void step(String what) {
    err.printf(
        "fault-drill: %3d s  %s%n", Duration.between(began, Instant.now()).toSeconds(), what);
  }
}
