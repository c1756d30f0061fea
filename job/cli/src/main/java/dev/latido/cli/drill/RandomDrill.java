package dev.latido.cli.drill;

import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.health.JobHealth;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Deals faults, one after another, to a replicated cluster with a live fleet and a job. */
final class RandomDrill implements AutoCloseable {
  /** Long enough for every stream to be present, and for Java to have compiled the job. */
  private static final Duration WARM_UP = Duration.ofSeconds(20);

  private final ReplicatedCluster cluster;
  private final JavaProcess job;
  private final Random random;
  private final List<DrillOutcome.Dealt> dealt = new ArrayList<>();
  private final PausingFleet fleet;
  private final AlertListener alerts;

  private RandomDrill(ReplicatedCluster cluster, JavaProcess job, Random random) {
    this.cluster = cluster;
    this.job = job;
    this.random = random;
    alerts = new AlertListener(cluster.kafka());
    fleet = new PausingFleet(cluster.kafka());
  }

  /** Starts everything, with the job from {@code jobClassPath}, and lets {@code script} deal. */
  static DrillOutcome run(
      Path folder, String jobClassPath, Random random, Consumer<RandomDrill> script)
      throws IOException {
    try (ReplicatedCluster cluster = new ReplicatedCluster(folder);
        JavaProcess job =
            new JavaProcess(
                folder.resolve("job.err"),
                jobClassPath,
                List.of(
                    "dev.latido.cli.Latido",
                    "run",
                    "--bootstrap-servers=" + cluster.kafka().bootstrapServers(),
                    "--data-dir=" + folder.resolve("job"),
                    "--set=flink.parallelism.default=2",
                    "--set=flink.execution.checkpointing.interval=10s"))) {
      cluster.createTopics();
      job.start();
      RandomDrill drill = new RandomDrill(cluster, job, random);
      try (drill) {
        pass(WARM_UP.dividedBy(2));
        cluster.spare().start();
        pass(WARM_UP.dividedBy(2));
        script.accept(drill);
        pass(Duration.ofSeconds(10));
        double endSeconds = drill.fleet.sentSeconds() - 8.0;
        return drill.judge(endSeconds);
      }
    }
  }

  /** Deals a fault at a random moment, for a random time. One in four outlasts a silence. */
  void dealForAWhile(Fault fault) {
    pass(Duration.ofMillis(1000 + random.nextInt(2000)));
    boolean lasting =
        random.nextInt(4) == 0
            && !Set.of(Fault.JOB_KILLED, Fault.LARGE_JUNK, Fault.PARTITIONS_ADDED).contains(fault);
    int seconds = !lasting ? 3 + random.nextInt(5) : fault == Fault.RESULTS_OFFLINE ? 30 : 20;
    deal(fault, () -> pass(Duration.ofSeconds(seconds)));
  }

  /** Deals a fault until {@code last} returns. */
  void deal(Fault fault, Runnable last) {
    double fromSeconds = fleet.secondsAt(Instant.now());
    List<JobHealth.State> shown = new ArrayList<>();
    try {
      IntPredicate hit =
          new FaultDealer(cluster, job, random)
              .deal(
                  fault,
                  () -> {
                    last.run();
                    shown.add(alerts.state());
                  });
      dealt.add(
          new DrillOutcome.Dealt(
              fault, fromSeconds, fleet.secondsAt(Instant.now()), hit, shown.get(0)));
    } catch (IOException e) {
      throw new CommandException("cannot deal the fault " + fault, e);
    }
  }

  AlertListener alerts() {
    return alerts;
  }

  static void pass(Duration time) {
    if (Stop.await(time)) {
      throw new CommandException("the drill was stopped");
    }
  }

  /** Reads the beats until each patient's are committed past the end, or for a minute. */
  private DrillOutcome judge(double endSeconds) {
    Map<String, List<Double>> beats = new HashMap<>();
    Set<String> complete = new HashSet<>();
    Instant latest = Instant.now().plusSeconds(60);
    try (TopicReader reader =
        TopicReader.of(
            cluster.kafka(),
            Map.of(
                Topic.BEATS.spec(), Instant.EPOCH, Topic.BEATS.spec().backfill(), Instant.EPOCH))) {
      while (Instant.now().isBefore(latest)
          && (complete.size() < PausingFleet.PATIENTS || reader.lag(Duration.ofSeconds(10)) > 0)) {
        for (TopicReader.Item item : reader.poll(Duration.ofMillis(200))) {
          double seconds = fleet.secondsAt(reader.decode(item, BeatRecord.class).getTime());
          beats.computeIfAbsent(item.key(), any -> new ArrayList<>()).add(seconds);
          if (seconds > endSeconds + 8) {
            complete.add(item.key());
          }
        }
      }
    } catch (BadRecordException e) {
      throw new CommandException("a beat is damaged", e);
    }
    DrillOutcome outcome = new DrillOutcome(dealt);
    for (int patient = 0; patient < PausingFleet.PATIENTS; patient++) {
      String id = PausingFleet.idOf(patient);
      outcome.add(
          patient,
          fleet,
          alerts.raised().stream().filter(seen -> seen.alert().getPatientId().equals(id)).toList(),
          beats.getOrDefault(id, List.of()).stream().mapToDouble(seconds -> seconds).toArray(),
          endSeconds);
    }
    return outcome;
  }

  @Override
  public void close() {
    try (alerts) {
      fleet.close();
    }
  }
}
