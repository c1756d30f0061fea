package dev.latido.connectors.kafka;

import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.config.provider.DirectoryConfigProvider;
import org.apache.kafka.common.config.provider.EnvVarConfigProvider;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.apiguardian.api.API;

/**
 * Where the topics are, and how to connect.
 *
 * @param properties for every Kafka client. A value may name a secret as {@code ${env:NAME}},
 *     {@code ${file:PATH:KEY}} or {@code ${dir:FOLDER:FILE}}, which the process that connects reads
 * @param registryUrl of a Confluent schema registry; empty for none
 * @param registryUserInfo {@code user:password} for the registry, which may name secrets alike
 */
@API(status = API.Status.STABLE)
public record KafkaCluster(
    String bootstrapServers,
    String topicPrefix,
    String outputPrefix,
    Map<String, String> properties,
    String registryUrl,
    String registryUserInfo)
    implements Serializable {
  public static KafkaCluster at(String bootstrapServers) {
    return new KafkaCluster(bootstrapServers, "latido.", "latido.", Map.of(), "", "");
  }

  public String nameOf(Topic topic) {
    return nameOf(topic.spec());
  }

  public String nameOf(TopicSpec topic) {
    return (topic.isInput() ? topicPrefix : outputPrefix) + topic.name();
  }

  /** The properties of one client: its {@code defaults}, under those that the user gave. */
  public Properties clientProperties(Map<String, String> defaults) {
    Properties all = new Properties();
    all.put("config.providers", "env,file,dir");
    all.put("config.providers.env.class", EnvVarConfigProvider.class.getName());
    all.put("config.providers.file.class", FileConfigProvider.class.getName());
    all.put("config.providers.dir.class", DirectoryConfigProvider.class.getName());
    all.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, "false");
    all.putAll(defaults);
    all.putAll(properties);
    all.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return all;
  }

  /** Leaves out the properties, which may hold secrets. */
  @Override
  public String toString() {
    return "Kafka at " + bootstrapServers;
  }
}
