package dev.latido.cli.bench;

import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.local.LocalFlink;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.pipeline.settings.KafkaSettings;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.flink.runtime.checkpoint.AbstractCheckpointStats;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Node;

/** Input that lies ready in the broker, and the cost of a job that works through it. */
final class Backlog {
  /** What a job cost after its warm-up, and its median checkpoint in that time. */
  record Cost(
      double cpuSecondsPerPatientSecond,
      long checkpointBytes,
      long checkpointMillis,
      double outputBytesPerPatientSecond) {}

  static final int CHECKPOINT_SECONDS = 10;

  /** The job reads ahead of its watermark, and must still do so when the measuring ends. */
  static final int RUN_OUT_SECONDS = 10;

  /** Java compiles the end of a minute only on its second time, which must be in the warm-up. */
  private static final int FIRST_MINUTE_SECONDS = 10;

  private final int patients;
  private final int warmUpSeconds;
  private final int totalSeconds;
  private final Instant zero;
  private final KafkaCluster cluster;

  /** Publishes the input, with the arrival times that it would have had. */
  Backlog(KafkaSettings kafka, int patients, int warmUpSeconds, int measuredSeconds) {
    this.cluster = kafka.cluster();
    this.patients = patients;
    this.warmUpSeconds = warmUpSeconds;
    this.totalSeconds = warmUpSeconds + measuredSeconds;
    int seconds = totalSeconds + RUN_OUT_SECONDS;
    Instant minute = Instant.now().truncatedTo(ChronoUnit.MINUTES);
    zero = minute.minusSeconds(60L * (seconds / 60 + 1) + FIRST_MINUTE_SECONDS);
    StandardFleet fleet = new StandardFleet(patients, seconds, List.of());
    try (TopicAdmin admin = new TopicAdmin(kafka.cluster())) {
      admin.createMissing(kafka.topicLayout());
      admin.acceptDatedInput(true);
    }
    try (Publisher publisher = new Publisher(kafka.cluster())) {
      for (int second = 1; second <= seconds && !Stop.isRequested(); second++) {
        for (int patient = 0; patient < patients; patient++) {
          String id = StandardFleet.id(patient);
          long arrival = fleet.sentAt(zero, patient, second).toEpochMilli();
          fleet.send(
              zero, patient, second, (topic, value) -> publisher.send(topic, id, value, arrival));
        }
      }
      publisher.flush();
    }
  }

  /**
   * Runs a job as fast as it goes. It takes a checkpoint for every 10 s of signal, not of the
   * clock, so that it pays for as many as it would live.
   */
  Cost measure(Map<String, String> flinkOptions, Consumer<StreamExecutionEnvironment> build) {
    Map<String, String> options = new HashMap<>(flinkOptions);
    options.putAll(WatermarkProbe.FLINK_OPTIONS);
    options.put("execution.checkpointing.interval", "1d");
    options.put("execution.checkpointing.min-pause", "0s");
    options.put(
        "execution.checkpointing.externalized-checkpoint-retention", "DELETE_ON_CANCELLATION");
    options.put("restart-strategy.type", "none");
    try (LocalFlink job = LocalFlink.start(options, build)) {
      double fromSecond = runTo(job, 0, warmUpSeconds);
      long fromBytes = storedBytes(false);
      double fromCpu = Cpu.ofTheJob();
      double toSecond = runTo(job, warmUpSeconds, totalSeconds);
      double cpu = Cpu.ofTheJob() - fromCpu;
      long output = storedBytes(false) - fromBytes;
      if (toSecond > totalSeconds + RUN_OUT_SECONDS || toSecond <= fromSecond) {
        // The watermark has leapt from the end of the input to the present.
        toSecond = totalSeconds + RUN_OUT_SECONDS;
      }
      List<AbstractCheckpointStats> done = job.completedCheckpoints();
      long bytes = done.isEmpty() ? 0 : done.get(0).getStateSize();
      long[] millis = done.stream().mapToLong(c -> c.getEndToEndDuration()).sorted().toArray();
      return new Cost(
          cpu / (toSecond - fromSecond) / patients,
          bytes,
          millis.length == 0 ? 0 : millis[millis.length / 2],
          output / (toSecond - fromSecond) / patients);
    }
  }

  /**
   * Returns the second of signal that the job has reached, which is {@code to} or a little more.
   */
  private double runTo(LocalFlink job, int from, int to) {
    CompletableFuture<?> checkpoint = CompletableFuture.completedFuture(null);
    int nextCheckpoint = from + 1;
    while (true) {
      long watermark = Math.max(zero.toEpochMilli(), WatermarkProbe.watermarkMillis());
      double second = (watermark - zero.toEpochMilli()) / 1e3;
      if (second >= to) {
        return second;
      }
      if (second >= nextCheckpoint && checkpoint.isDone()) {
        checkpoint = job.startCheckpoint();
        nextCheckpoint += CHECKPOINT_SECONDS;
      }
      if (Stop.await(Duration.ofMillis(50)) || job.awaitEnd(Duration.ZERO)) {
        throw new CommandException("the benchmark was stopped");
      }
    }
  }

  double inputBytesPerPatientSecond() {
    return (double) storedBytes(true) / patients / (totalSeconds + RUN_OUT_SECONDS);
  }

  /** The size of the input topics' logs, or of all the output topics'. */
  private long storedBytes(boolean input) {
    Set<String> inputs = Topic.inputs().stream().map(cluster::nameOf).collect(Collectors.toSet());
    try (Admin admin = Admin.create(cluster.clientProperties(Map.of()))) {
      List<Integer> brokers = admin.describeCluster().nodes().get().stream().map(Node::id).toList();
      return admin.describeLogDirs(brokers).allDescriptions().get().values().stream()
          .flatMap(folders -> folders.values().stream())
          .flatMap(folder -> folder.replicaInfos().entrySet().stream())
          .filter(
              log ->
                  input
                      ? inputs.contains(log.getKey().topic())
                      : !inputs.contains(log.getKey().topic())
                          && log.getKey().topic().startsWith(cluster.outputPrefix()))
          .mapToLong(log -> log.getValue().size())
          .sum();
    } catch (InterruptedException | ExecutionException e) {
      throw new CommandException("cannot ask the broker for its sizes", e);
    }
  }
}
