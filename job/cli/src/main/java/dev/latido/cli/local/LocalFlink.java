package dev.latido.cli.local;

import static java.util.Objects.requireNonNull;

import dev.latido.cli.CommandException;
import dev.latido.dsp.settings.SettingException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.AbstractCheckpointStats;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** One job on a Flink MiniCluster in this process, which listens on loopback only. */
public final class LocalFlink implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final Duration TIMEOUT = Duration.ofSeconds(40);

  private static final Map<String, String> DEFAULTS =
      Map.of(
          "rest.address", HOST,
          "rest.bind-address", HOST,
          "rest.bind-port", "0",
          "jobmanager.rpc.address", HOST,
          "jobmanager.bind-host", HOST,
          "taskmanager.host", HOST,
          "taskmanager.bind-host", HOST,
          "web.submit.enable", "false",
          "parallelism.default", "1");

  private final MiniCluster cluster;
  private final TemporaryFolder temporary;
  private final JobID job;
  private final CompletableFuture<JobResult> result;
  private long toldFailureMillis;

  private LocalFlink(MiniCluster cluster, TemporaryFolder temporary, JobID job) {
    this.temporary = temporary;
    this.cluster = cluster;
    this.job = job;
    this.result = cluster.requestJobResult(job);
  }

  /** Submits the job that {@code build} adds to an environment with these Flink options. */
  public static LocalFlink start(
      Map<String, String> options, Consumer<StreamExecutionEnvironment> build) {
    Configuration config = Configuration.fromMap(DEFAULTS);
    options.forEach(config::setString);
    JobGraph graph;
    try {
      StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
      build.accept(env);
      graph = env.getStreamGraph().getJobGraph();
    } catch (SettingException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new SettingException("a setting under flink is wrong: " + e.getMessage());
    }
    TemporaryFolder temporary = TemporaryFolder.create();
    for (String key : List.of("io.tmp.dirs", "web.tmpdir", "web.upload.dir")) {
      config.setString(key, options.getOrDefault(key, temporary.path().toString()));
    }
    MiniCluster cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setNumSlotsPerTaskManager(graph.getMaximumParallelism())
                .build());
    try {
      cluster.start();
      cluster.submitJob(graph).get();
      return new LocalFlink(cluster, temporary, graph.getJobID());
    } catch (Exception e) {
      cluster.closeAsync().join();
      temporary.close();
      throw new CommandException("cannot start the job", e);
    }
  }

  /** Returns whether the job has ended within {@code timeout}, and throws if it has failed. */
  public boolean awaitEnd(Duration timeout) {
    try {
      JobResult ended = result.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
      if (ended.getSerializedThrowable().isPresent()) {
        throw new CommandException("the job failed", ended.getSerializedThrowable().get());
      }
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException | InterruptedException e) {
      throw new CommandException("the job was lost", e);
    }
  }

  /** Waits until every task runs. A job that fails before then is not given another try. */
  public void awaitRunning() {
    while (!awaitEnd(Duration.ofMillis(100))) {
      AccessExecutionGraph graph = status();
      if (graph.getFailureInfo() != null) {
        throw new CommandException("the job cannot start", graph.getFailureInfo().getException());
      }
      boolean running = !graph.getAllVertices().isEmpty();
      for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
        running &= task.getExecutionState() == ExecutionState.RUNNING;
      }
      if (running) {
        return;
      }
    }
  }

  /** Why the job has restarted, if it has since this was last asked. */
  public Optional<String> newFailure() {
    ErrorInfo failure = status().getFailureInfo();
    if (failure == null || failure.getTimestamp() == toldFailureMillis) {
      return Optional.empty();
    }
    toldFailureMillis = failure.getTimestamp();
    return Optional.of(CommandException.deepestMessage(failure.getException()));
  }

  public AccessExecutionGraph status() {
    return await(cluster.getExecutionGraph(job), "cannot ask for the job's status");
  }

  /** Takes a checkpoint now. The result is its path. */
  public CompletableFuture<String> startCheckpoint() {
    return cluster.triggerCheckpoint(job);
  }

  /** Takes a savepoint in {@code folder}, and returns its URI. */
  public String savepoint(Path folder) {
    return await(
        cluster.triggerSavepoint(job, "file://" + folder, false, SavepointFormatType.CANONICAL),
        "cannot take a savepoint");
  }

  /** The latest checkpoints that completed, newest first. */
  public List<AbstractCheckpointStats> completedCheckpoints() {
    return requireNonNull(status().getCheckpointStatsSnapshot())
        .getHistory()
        .getCheckpoints()
        .stream()
        .filter(checkpoint -> checkpoint.getStatus().isCompleted())
        .toList();
  }

  private static <T> T await(Future<T> future, String failure) {
    try {
      return future.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      throw new CommandException(failure, e);
    }
  }

  @Override
  public void close() {
    if (!result.isDone()) {
      await(
          cluster.cancelJob(job).thenCompose(cancelling -> result).handle((end, error) -> true),
          "cannot stop the job");
    }
    await(cluster.closeAsync(), "cannot stop Flink");
    temporary.close();
  }
}
