package dev.latido.pipeline;

import dev.latido.dsp.settings.SettingException;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.settings.SettingSources;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

/** The entry point of the job's jar on a Flink cluster. */
public final class ClusterMain {
  private static final String USAGE = "the job takes --config FILE and any --set KEY=VALUE";

  private ClusterMain() {}

  public static void main(String[] args) throws Exception {
    LatidoSettings settings = settings(args);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    KafkaJob.build(env, settings, LoggerFactory.getLogger(ClusterMain.class)::warn);
    env.execute(KafkaJob.NAME);
  }

  static LatidoSettings settings(String... args) {
    Path file = null;
    List<String> assignments = new ArrayList<>();
    for (int i = 0; i < args.length; i += 2) {
      if (i + 1 < args.length && args[i].equals("--config")) {
        file = Path.of(args[i + 1]);
      } else if (i + 1 < args.length && args[i].equals("--set")) {
        assignments.add(args[i + 1]);
      } else {
        throw new SettingException(USAGE);
      }
    }
    LatidoSettings settings = LatidoSettings.of(SettingSources.gather(file, assignments));
    if (settings.kafka().bootstrapServers().isEmpty()) {
      throw new SettingException("setting kafka.bootstrap-servers is missing; " + USAGE);
    }
    return settings;
  }
}
