package dev.latido.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterMainTest {
  @TempDir Path folder;

  private String restorePath(Configuration cluster) throws IOException {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(cluster);
    ClusterMain.resume(env, "--resume-from", "file://" + folder);
    env.fromSequence(0, 1).print();
    return env.getStreamGraph().getJobGraph().getSavepointRestoreSettings().getRestorePath();
  }

  @Test
  void resumesFromTheNewestCompleteCheckpointOfAnyRunUnlessASavepointIsGiven() throws IOException {
    assertThat(restorePath(new Configuration())).isNull();
    for (String complete : List.of("first/chk-9", "second/chk-10")) {
      Files.createFile(Files.createDirectories(folder.resolve(complete)).resolve("_metadata"));
    }
    Files.createDirectories(folder.resolve("second/chk-11"));

    assertThat(restorePath(new Configuration())).endsWith("second/chk-10");
    assertThat(restorePath(Configuration.fromMap(Map.of("execution.state-recovery.path", "given"))))
        .isEqualTo("given");
  }
}
