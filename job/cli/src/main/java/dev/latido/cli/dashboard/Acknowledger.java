package dev.latido.cli.dashboard;

import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Publishes the acknowledgements that are given on the page. */
final class Acknowledger implements Consumer<Acknowledgement> {
  private final KafkaCluster cluster;

  Acknowledger(KafkaCluster cluster) {
    Map<String, String> properties =
        new HashMap<>(
            Map.of(
                "max.block.ms",
                "3000",
                "request.timeout.ms",
                "3000",
                "delivery.timeout.ms",
                "4000"));
    properties.putAll(cluster.properties());
    this.cluster =
        new KafkaCluster(
            cluster.bootstrapServers(),
            cluster.topicPrefix(),
            cluster.outputPrefix(),
            properties,
            "",
            "");
  }

  /** Returns once Kafka has it. Each has its own producer, so that one failure does not last. */
  @Override
  public void accept(Acknowledgement given) {
    try (Publisher publisher = new Publisher(cluster)) {
      publisher.send(Topic.ACKNOWLEDGEMENTS, given.getPatientId(), SingleObject.encode(given));
      publisher.flush();
    }
  }
}
