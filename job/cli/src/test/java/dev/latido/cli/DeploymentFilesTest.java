package dev.latido.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.latido.cli.notify.NotifyCommand;
import dev.latido.pipeline.ClusterMain;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.settings.SettingSources;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The container files cannot be run here, so they are held against the code and each other. */
class DeploymentFilesTest {
  private static final Path DEPLOY = Run.ROOT.resolve("deploy");
  private static final YAMLMapper YAML = new YAMLMapper();

  @Test
  void composeStartsTheJobWithKnownOptionsAndPublishesOnLoopback() throws Exception {
    JsonNode compose = YAML.readTree(DEPLOY.resolve("compose.yaml").toFile());
    JsonNode properties =
        YAML.readTree(compose.at("/x-flink/environment/FLINK_PROPERTIES").asText());
    assertKnownToFlink(properties);
    assertThat(properties)
        .as("the entrypoint removes every space")
        .noneMatch(value -> value.asText().contains(" "));
    assertThat(compose.at("/services/jobmanager/command").asText())
        .contains(
            ClusterMain.class.getName(),
            "--resume-from " + properties.get("execution.checkpointing.dir").asText());
    assertThat(compose.findValues("ports"))
        .hasSize(4)
        .allMatch(p -> p.get(0).asText().startsWith("127.0.0.1:"));
    assertThat(
            new CommandLine(new NotifyCommand())
                .parseArgs(
                    compose
                        .at("/services/notify/command")
                        .asText()
                        .replaceFirst("notify ", "")
                        .split(" "))
                .hasMatchedOption("--alertmanager"))
        .isTrue();
    assertThat(compose.at("/services/kafka/environment/KAFKA_ADVERTISED_LISTENERS").asText())
        .contains(settings(DEPLOY.resolve("latido.yaml")).kafka().bootstrapServers());
  }

  @Test
  void theFlinkDeploymentNamesTheImagesJarAndValidSettings(@TempDir Path folder) throws Exception {
    List<JsonNode> documents =
        YAML.readerFor(JsonNode.class)
            .<JsonNode>readValues(DEPLOY.resolve("kubernetes/latido.yaml").toFile())
            .readAll();
    Path file =
        Files.writeString(
            folder.resolve("a.yaml"), documents.get(0).at("/data/latido.yaml").asText());
    assertThat(settings(file).kafka().properties().get("sasl.jaas.config")).contains("${dir:");
    JsonNode spec = documents.get(1).get("spec");
    assertKnownToFlink(spec.get("flinkConfiguration"));
    assertThat(spec.at("/job/entryClass").asText()).isEqualTo(ClusterMain.class.getName());
    assertThat(Files.readString(DEPLOY.resolve("Dockerfile")))
        .contains("FROM flink:" + EnvironmentInformation.getVersion() + "-java17")
        .contains(spec.at("/job/jarURI").asText().replace("local://", " "));
  }

  private static LatidoSettings settings(Path file) throws IOException {
    assertThat(Files.size(file)).isPositive();
    return LatidoSettings.of(SettingSources.gather(file, List.of()));
  }

  private static void assertKnownToFlink(JsonNode options) throws IllegalAccessException {
    Set<String> known = new HashSet<>();
    for (Class<?> holder :
        List.of(
            CheckpointingOptions.class,
            CoreOptions.class,
            HighAvailabilityOptions.class,
            JobManagerOptions.class,
            StateBackendOptions.class,
            TaskManagerOptions.class,
            WebOptions.class)) {
      for (Field field : holder.getFields()) {
        if (field.get(null) instanceof ConfigOption<?> option) {
          known.add(option.key());
        }
      }
    }
    assertThat(options.fieldNames())
        .toIterable()
        .filteredOn(key -> !key.startsWith("metrics.reporter."))
        .isSubsetOf(known);
    assertThat(options.get("env.java.opts.taskmanager").asText()).contains("jdk.incubator.vector");
  }
}
