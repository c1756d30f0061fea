package dev.latido.cli.notify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.latido.cli.local.EmbeddedBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** A webhook's receiver on loopback, which can go down and come back on the same port. */
public final class Inbox implements AutoCloseable {
  public record Post(Headers headers, String body) {
    public JsonNode json() {
      try {
        return new ObjectMapper().readTree(body);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public final List<Post> taken = new CopyOnWriteArrayList<>();
  volatile Predicate<String> refuses = body -> false;
  private final int port = EmbeddedBroker.freePort(0);
  private HttpServer server;

  public Inbox() throws IOException {
    open();
  }

  void open() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext(
        "/",
        exchange -> {
          String body =
              new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
          boolean refused = refuses.test(body);
          if (!refused) {
            taken.add(new Post(exchange.getRequestHeaders(), body));
          }
          exchange.sendResponseHeaders(refused ? 400 : 204, -1);
          exchange.close();
        });
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + port + "/hook";
  }

  public Post await(Predicate<Post> wanted) throws InterruptedException {
    while (taken.stream().noneMatch(wanted)) {
      Thread.sleep(50);
    }
    return taken.stream().filter(wanted).findFirst().orElseThrow();
  }

  void shut() {
    server.stop(0);
  }

  @Override
  public void close() {
    shut();
  }
}
