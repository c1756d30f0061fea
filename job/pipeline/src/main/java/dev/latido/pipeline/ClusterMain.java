package dev.latido.pipeline;

import dev.latido.dsp.settings.SettingException;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.settings.SettingSources;
import dev.latido.pipeline.state.Checkpoints;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

/** The entry point of the job's jar on a Flink cluster. */
public final class ClusterMain {
  private static final String USAGE =
      "the job takes --config FILE, any --set KEY=VALUE, and --resume-from FOLDER";

  private ClusterMain() {}

  public static void main(String[] args) throws Exception {
    LatidoSettings settings = settings(args);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    resume(env, args);
    KafkaJob.build(env, settings, LoggerFactory.getLogger(ClusterMain.class)::warn);
    env.execute(KafkaJob.NAME);
  }

  /** For a cluster without high availability. A savepoint that was given comes first. */
  static void resume(StreamExecutionEnvironment env, String... args) throws IOException {
    int at = List.of(args).indexOf("--resume-from");
    if (at >= 0 && env.getConfiguration().get(StateRecoveryOptions.SAVEPOINT_PATH) == null) {
      Checkpoints.newest(args[at + 1])
          .ifPresent(
              path ->
                  env.configure(
                      new Configuration()
                          .set(StateRecoveryOptions.SAVEPOINT_PATH, path)
                          .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM)));
    }
  }

  static LatidoSettings settings(String... args) {
    return settings(USAGE, "--resume-from", args);
  }

  /** Reads the settings, and passes over one other option and its value. */
  static LatidoSettings settings(String usage, String other, String[] args) {
    Path file = null;
    List<String> assignments = new ArrayList<>();
    for (int i = 0; i < args.length; i += 2) {
      if (i + 1 < args.length && args[i].equals("--config")) {
        file = Path.of(args[i + 1]);
      } else if (i + 1 < args.length && args[i].equals("--set")) {
        assignments.add(args[i + 1]);
      } else if (i + 1 == args.length || !args[i].equals(other)) {
        throw new SettingException(usage);
      }
    }
    LatidoSettings settings = LatidoSettings.of(SettingSources.gather(file, assignments));
    if (settings.kafka().bootstrapServers().isEmpty()) {
      throw new SettingException("setting kafka.bootstrap-servers is missing; " + usage);
    }
    return settings;
  }
}
