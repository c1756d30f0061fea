package dev.latido.cli.local;

import dev.latido.cli.CommandException;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.kernel.KernelWarmUp;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.state.Checkpoints;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Starts the Kafka job in this process, from its last checkpoint in a data folder. */
public final class LocalJob {
  /** Results show only once a checkpoint commits them, and a local fleet's state is small. */
  private static final String CHECKPOINT_INTERVAL = "2s";

  private LocalJob() {}

  /** Returns once the job runs. {@code notes} gets warnings, and where the job resumes. */
  public static LocalFlink start(LatidoSettings settings, DataFolder data, Consumer<String> notes) {
    // The job would wait for this itself, but a core is free while Flink starts.
    new Thread(KernelWarmUp::run, "kernel-warm-up").start();
    Path checkpoints = checkpointsOf(settings, data);
    Map<String, String> options = new HashMap<>();
    options.put("execution.checkpointing.interval", CHECKPOINT_INTERVAL);
    options.put("execution.checkpointing.dir", uri(checkpoints));
    options.put("execution.state-recovery.claim-mode", "CLAIM");
    options.put("restart-strategy.exponential-delay.max-backoff", "10s");
    newestCheckpoint(checkpoints)
        .ifPresent(
            checkpoint -> {
              options.put("execution.state-recovery.path", checkpoint);
              notes.accept("resuming from " + checkpoint.replaceFirst("^file:", ""));
            });
    options.putAll(settings.flink());
    LocalFlink flink = LocalFlink.start(options, env -> KafkaJob.build(env, settings, notes));
    try {
      flink.awaitRunning();
    } catch (CommandException e) {
      flink.close();
      throw e;
    }
    return flink;
  }

  /** Offsets mean nothing on another cluster or other topics, so each has its own checkpoints. */
  private static Path checkpointsOf(LatidoSettings settings, DataFolder data) {
    try (TopicAdmin admin = new TopicAdmin(settings.kafka().cluster())) {
      String name =
          settings.kafka().topicPrefix() + settings.kafka().outputPrefix() + admin.clusterId();
      return data.checkpoints().resolve(SafeText.forFileName(name));
    }
  }

  private static Optional<String> newestCheckpoint(Path checkpoints) {
    try {
      return Checkpoints.newest(uri(checkpoints));
    } catch (IOException e) {
      throw new CommandException("cannot read " + checkpoints, e);
    }
  }

  /** Flink takes the path of a URI as it is written, without decoding it. */
  private static String uri(Path path) {
    return "file://" + path.toAbsolutePath();
  }
}
