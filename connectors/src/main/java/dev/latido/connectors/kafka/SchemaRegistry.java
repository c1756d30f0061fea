package dev.latido.connectors.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls that the job makes to a Confluent schema registry. While the registry gives no clear
 * answer the caller waits, so that no record is rejected for an outage. A refusal is a clear
 * answer.
 */
final class SchemaRegistry {
  static final Duration FOREVER = Duration.ofDays(36_500);

  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int NOT_FOUND = 404;
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final long LONGEST_PAUSE_MILLIS = 5000;

  private final HttpClient client = HttpClient.newBuilder().connectTimeout(TIMEOUT).build();
  private final String baseUrl;
  private final String userInfo;

  private final Duration patience;

  /** It gives up on a registry that has been away for longer than {@code patience}. */
  SchemaRegistry(KafkaCluster cluster, Duration patience) {
    this.patience = patience;
    baseUrl = cluster.registryUrl().replaceAll("/+$", "");
    Properties unresolved = cluster.clientProperties(Map.of("user", cluster.registryUserInfo()));
    userInfo =
        String.valueOf(
            new AbstractConfig(new ConfigDef(), unresolved, false).originals().get("user"));
  }

  /** The text of the schema with this id, or nothing if the registry says that it has none. */
  Optional<String> schemaText(int id) {
    JsonNode answer = call(request("/schemas/ids/" + id).GET().build());
    return Optional.ofNullable(answer.get("schema")).map(JsonNode::asText);
  }

  /** Looks up a topic's value schema, or else registers it, and returns its id. */
  int idOf(String topicName, Schema schema) {
    JsonNode answer = post("/subjects/" + topicName + "-value", schema);
    if (!answer.hasNonNull("id")) {
      answer = post("/subjects/" + topicName + "-value/versions", schema);
    }
    if (!answer.hasNonNull("id")) {
      throw new BrokerException(
          "the schema registry refuses the schema of "
              + topicName
              + ": "
              + answer.path("message").asText());
    }
    return answer.get("id").asInt();
  }

  private JsonNode post(String path, Schema schema) {
    String body = JSON.createObjectNode().put("schema", schema.toString()).toString();
    return call(
        request(path)
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build());
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(baseUrl + path)).timeout(TIMEOUT);
    if (!userInfo.isEmpty()) {
      byte[] credentials = userInfo.getBytes(StandardCharsets.UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }
    return request;
  }

  private JsonNode call(HttpRequest request) {
    Instant end = Instant.now().plus(patience);
    try {
      for (long pause = 100; ; pause = Math.min(LONGEST_PAUSE_MILLIS, 2 * pause)) {
        try {
          return attempt(request);
        } catch (IOException e) {
          if (Instant.now().isAfter(end)) {
            throw new BrokerException("cannot reach the schema registry at " + baseUrl + ": " + e);
          }
          LOG.warn("Waiting for the schema registry at {}: {}", baseUrl, e.toString());
          Thread.sleep(pause);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BrokerException("stopped while waiting for the schema registry at " + baseUrl);
    }
  }

  private JsonNode attempt(HttpRequest request) throws IOException, InterruptedException {
    HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw new BrokerException(
          "the schema registry refuses %s %s with status %d; check kafka.registry-user-info and its rights"
              .formatted(request.method(), request.uri().getPath(), status));
    }
    if (status == 200 || status == 404 || status == 409 || status == 422) {
      JsonNode answer = JSON.readTree(response.body());
      boolean clear =
          switch (status) {
            case 200 -> answer.has("schema") || answer.has("id");
            // Any other 404 comes from a proxy, or from a wrong URL.
            case 404 -> answer.path("error_code").asInt() / 100 == NOT_FOUND;
            default -> request.method().equals("POST");
          };
      if (clear) {
        return answer;
      }
    }
    throw new IOException("it answered with status " + status);
  }
}
