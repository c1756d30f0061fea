package dev.latido.pipeline;

import dev.latido.dsp.settings.SettingException;
import dev.latido.pipeline.input.KeyGroupKeys;
import dev.latido.pipeline.settings.LatidoSettings;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Lays the job's Flink options under the cluster's, and the user's over both. */
public final class FlinkOptions {
  /**
   * Keyed state cannot move to another number of key groups. 720 divides evenly among most
   * parallelisms, and leaves a million patients about 1,400 a group.
   */
  public static final int KEY_GROUPS = KeyGroupKeys.KEY_GROUPS;

  private static final Map<String, String> DEFAULTS =
      Map.of(
          "execution.checkpointing.interval", "10s",
          "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION",
          // Results wait while a broker or a registry is away; a restart would gain nothing.
          "execution.checkpointing.tolerable-failed-checkpoints", "10",
          "execution.buffer-timeout.interval", "50ms");

  private static final Map<String, String> FIXED =
      Map.of(
          "pipeline.max-parallelism",
          Integer.toString(KEY_GROUPS),
          "pipeline.generic-types",
          "false",
          "pipeline.auto-generate-uids",
          "false",
          "pipeline.object-reuse",
          "true",
          // A changelog would read a patient's state at other times than checkpoints.
          "state.changelog.enabled",
          "false");

  private FlinkOptions() {}

  public static void apply(StreamExecutionEnvironment env, LatidoSettings settings) {
    Map<String, String> cluster = env.getConfiguration().toMap();
    Configuration options = new Configuration();
    DEFAULTS.forEach((key, value) -> options.setString(key, cluster.getOrDefault(key, value)));
    settings.flink().forEach(options::setString);
    FIXED.forEach(
        (key, value) -> {
          if (!settings.flink().getOrDefault(key, value).equals(value)) {
            throw new SettingException("setting flink." + key + ": the job needs it at " + value);
          }
          options.setString(key, value);
        });
    env.configure(options);
  }
}
