package dev.latido.cli.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.latido.cli.CommandException;
import dev.latido.cli.notify.Notifier;
import dev.latido.cli.notify.Receiver;
import dev.latido.connectors.kafka.KafkaCluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;

/**
 * {@code latido notify} with a webhook on loopback, which notes when each incident first reaches
 * it.
 */
final class TimedWebhook implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpServer server;
  private final Notifier notifier;

  /** The keys of {@code posted} are a patient's id followed by the incident's type. */
  TimedWebhook(KafkaCluster cluster, Map<String, Instant> posted) {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new CommandException("cannot listen for the webhook", e);
    }
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            JsonNode incident = JSON.readTree(exchange.getRequestBody()).path("data");
            posted.putIfAbsent(
                incident.path("patient_id").asText() + incident.path("type").asText(),
                Instant.now());
            exchange.sendResponseHeaders(204, -1);
          }
        });
    server.start();
    URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    notifier =
        new Notifier(
            cluster,
            Receiver.webhook(url, Base64.getEncoder().encodeToString(new byte[32])),
            any -> true,
            false,
            note -> {});
    new Thread(notifier, Cpu.OUTSIDE + "notifier").start();
  }

  @Override
  public void close() {
    notifier.stop();
    server.stop(0);
  }
}
