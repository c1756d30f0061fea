package dev.latido.cli.stream;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A schema registry on loopback that knows three calls and one login, and can be down for a while.
 */
final class RegistryStub implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** So many of the next requests are answered with 503. */
  final AtomicInteger outage = new AtomicInteger();

  /** The status with which it refuses to register a subject that starts with a prefix. */
  final Map<String, Integer> refusals = new ConcurrentHashMap<>();

  private final Set<String> subjects = ConcurrentHashMap.newKeySet();
  private final List<String> schemas = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  RegistryStub() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  synchronized int idOf(String schema) {
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    return schemas.indexOf(schema) + 1;
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    Optional<Integer> refusal =
        refusals.keySet().stream()
            .filter(prefix -> path.startsWith("/subjects/" + prefix))
            .findAny()
            .map(refusals::get);
    if (outage.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
      send(exchange, 503, Map.of());
    } else if (!"Basic am9iOnMzY3JldA=="
        .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
      send(exchange, 401, Map.of("error_code", 401));
    } else if (path.endsWith("-value") && !subjects.contains(path + "/versions")) {
      send(exchange, 404, Map.of("error_code", 40401));
    } else if (path.endsWith("/versions") && refusal.isPresent()) {
      send(exchange, refusal.get(), Map.of("message", "not for you"));
    } else if (path.startsWith("/subjects/")) {
      subjects.add(path);
      send(
          exchange,
          200,
          Map.of("id", idOf(JSON.readTree(exchange.getRequestBody()).get("schema").asText())));
    } else {
      int id = Integer.parseInt(path.substring("/schemas/ids/".length()));
      boolean known = id >= 1 && id <= schemas.size();
      send(
          exchange,
          known ? 200 : 404,
          known ? Map.of("schema", schemas.get(id - 1)) : Map.of("error_code", 40403));
    }
  }

  private static void send(HttpExchange exchange, int status, Map<String, ?> body)
      throws IOException {
    byte[] bytes = JSON.writeValueAsBytes(body);
    exchange.sendResponseHeaders(status, bytes.length);
    try (exchange) {
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
