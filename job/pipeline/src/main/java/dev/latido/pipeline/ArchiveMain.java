package dev.latido.pipeline;

import dev.latido.dsp.settings.SettingException;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.archive.ArchiveJob;
import dev.latido.pipeline.settings.LatidoSettings;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apiguardian.api.API;

/** The second entry point of the job's jar, which runs the archive on a Flink cluster. */
@API(status = API.Status.STABLE)
public final class ArchiveMain {
  private static final String USAGE =
      "the archive takes --to URI, --config FILE and any --set KEY=VALUE";

  private ArchiveMain() {}

  public static void main(String[] args) throws Exception {
    LatidoSettings settings = ClusterMain.settings(USAGE, "--to", args);
    int at = List.of(args).indexOf("--to");
    if (at < 0) {
      throw new SettingException(USAGE);
    }
    ArchiveFolder archive = new ArchiveFolder(args[at + 1]);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.configure(Configuration.fromMap(ArchiveJob.options(settings, archive, "1min")));
    ArchiveJob.build(env, settings, archive);
    env.execute(ArchiveJob.NAME);
  }
}
