package dev.latido.cli.stream;

import dev.latido.cli.UsageException;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.TopicSpec;
import java.util.List;
import java.util.stream.Collectors;

/** Finds the topic that a user names. */
final class TopicNames {
  private TopicNames() {}

  /** The name may have its prefix or not. */
  static TopicSpec find(String name, LatidoSettings settings) {
    List<TopicSpec> topics = settings.topics();
    for (TopicSpec topic : topics) {
      if (name.equals(topic.name()) || name.equals(settings.kafka().cluster().nameOf(topic))) {
        return topic;
      }
    }
    String known = topics.stream().map(TopicSpec::name).collect(Collectors.joining(", "));
    throw new UsageException("there is no topic " + name + "; choose from " + known);
  }
}
