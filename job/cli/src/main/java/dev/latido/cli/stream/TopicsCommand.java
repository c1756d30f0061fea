package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.pipeline.settings.KafkaSettings;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.TopicSpec;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code latido topics}. */
@Command(
    name = "topics",
    description = "Manages the topics.",
    subcommands = TopicsCommand.Create.class)
public final class TopicsCommand {
  @Command(
      name = "create",
      description =
          "Creates the missing topics, by the settings kafka.partitions, kafka.replication-factor,"
              + " kafka.input-retention and kafka.output-retention.")
  static final class Create implements Callable<Integer> {
    @Spec private CommandSpec spec;
    @Mixin private BrokerOptions broker;

    @Override
    public Integer call() {
      LatidoSettings settings = broker.settings();
      KafkaSettings kafka = settings.kafka();
      try (TopicAdmin admin = new TopicAdmin(kafka.cluster())) {
        List<TopicSpec> created = admin.createMissing(settings.topics(), kafka.topicLayout());
        for (TopicSpec topic : settings.topics()) {
          String outcome = created.contains(topic) ? " created" : " exists";
          spec.commandLine().getOut().println(kafka.cluster().nameOf(topic) + outcome);
        }
        admin.warnOfTimestamps(line -> spec.commandLine().getErr().println("latido: " + line));
      }
      return 0;
    }
  }
}
