package dev.latido.connectors.kafka;

import dev.latido.schema.TopicSpec;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * What was learned of the output topics at the start, so that nothing has to be asked later.
 *
 * @param schemaIds by topic name, from the registry
 * @param mostBytes the largest record that every output topic takes
 */
@API(status = API.Status.INTERNAL)
public record OutputPlan(List<TopicSpec> topics, Map<String, Integer> schemaIds, int mostBytes)
    implements Serializable {
  /** Kafka's default, for brokers and producers alike. */
  static final int USUAL_BYTES = 1_048_576;

  /** For the built-in topics, on a cluster that nobody has asked. */
  static OutputPlan unchecked() {
    return new OutputPlan(TopicSpec.builtIn(), Map.of(), USUAL_BYTES);
  }
}
