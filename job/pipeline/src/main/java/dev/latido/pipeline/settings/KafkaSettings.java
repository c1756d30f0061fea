package dev.latido.pipeline.settings;

import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;
import java.util.Map;

/** How to reach Kafka, and how the topics are named and made. */
public record KafkaSettings(
    @Setting(value = "", doc = "HOST:PORT of one or more brokers, with commas between them.")
        String bootstrapServers,
    @Setting(value = "latido.", doc = "Goes before each topic's name.") String topicPrefix,
    @Setting(
            value = "",
            doc =
                "Another prefix for the output topics, so that a second job can run beside the first on the same input.")
        String outputPrefix,
    @Setting(
            value = "",
            doc =
                "Any Kafka client property, for every client. A value may hold `${env:NAME}`,"
                    + " `${file:PATH:KEY}` or `${dir:FOLDER:FILE}`.")
        Map<String, String> properties,
    @Setting(value = "", doc = "A Confluent schema registry. With it, output has its framing.")
        String registryUrl,
    @Setting(value = "", doc = "USER:PASSWORD for the registry. It may name secrets as above.")
        String registryUserInfo,
    @Setting(
            value = "24h",
            min = 10,
            max = 604_800,
            doc =
                "How long the broker keeps an open transaction, and so how long an outage may last."
                    + " It is lowered to the broker's `transaction.max.timeout.ms`.")
        Duration transactionTimeout,
    @Setting(
            value = "20s",
            min = 2,
            doc = "How far in arrival time one subtask reads ahead of another in catching up.")
        Duration readAhead,
    @Setting(value = "4", min = 1, max = 10_000, doc = "The partitions of each new topic.")
        int partitions,
    @Setting(value = "0", min = 0, max = 99, doc = "Of each new topic; 0 leaves it to the broker.")
        int replicationFactor,
    @Setting(value = "3d", min = 60, doc = "How long new topics keep waveforms.")
        Duration inputRetention,
    @Setting(value = "7d", min = 60, doc = "How long new topics keep results.")
        Duration outputRetention)
    implements Serializable {
  private static final String SERVER = "(\\w+://)?[^\\s,/]+:\\d{1,5}";

  public KafkaSettings {
    if (!bootstrapServers.matches("|" + SERVER + "(, ?" + SERVER + ")*")) {
      throw new IllegalArgumentException(
          '"' + bootstrapServers + "\" is not a list of brokers such as localhost:9092");
    }
    if (!(topicPrefix + outputPrefix).matches("[A-Za-z0-9._-]{0,200}")) {
      throw new IllegalArgumentException(
          "a topic prefix may hold only letters, digits, dots, hyphens and underscores");
    }
    if (!registryUrl.matches("|https?://[\\w.:\\[\\]-]+(/[\\w./~%-]*)?")) {
      throw new IllegalArgumentException(
          "setting kafka.registry-url: it must be an http or https URL without a password, which"
              + " goes in kafka.registry-user-info");
    }
  }

  public KafkaCluster cluster() {
    return new KafkaCluster(
        bootstrapServers,
        topicPrefix,
        outputPrefix.isEmpty() ? topicPrefix : outputPrefix,
        properties,
        registryUrl,
        registryUserInfo);
  }

  public TopicAdmin.Layout topicLayout() {
    return new TopicAdmin.Layout(partitions, replicationFactor, inputRetention, outputRetention);
  }

  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return cluster().toString();
  }
}
