package dev.latido.cli.dashboard.web;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.CommandException;
import dev.latido.connectors.kafka.BrokerException;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.JsonInput;
import dev.latido.schema.SingleObject;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.UnauthorizedResponse;
import io.javalin.util.JavalinException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Serves the page and its data over HTTP. */
public final class WebServer implements AutoCloseable {
  /** A browser that stops reading holds one thread and one answer, until Jetty's idle timeout. */
  private static final int MOST_THREADS = 64;

  private static final int FEWEST_THREADS = 4;
  private static final int MOST_CONNECTIONS = 1024;

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
              + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private final Javalin javalin;
  private final String url;

  private WebServer(Javalin javalin, String url) {
    this.javalin = javalin;
    this.url = url;
  }

  /** Port 0 is any free port. */
  public static WebServer start(Access access, int port, Api api) {
    return start(
        access,
        port,
        api,
        given -> {
          throw new ForbiddenResponse("This dashboard takes no acknowledgements.");
        });
  }

  /** The same, and {@code acknowledger} publishes each acknowledgement. */
  public static WebServer start(
      Access access, int port, Api api, Consumer<Acknowledgement> acknowledger) {
    Javalin javalin =
        Javalin.create(
            config -> {
              configure(config, access, api);
              config.routes.post(
                  "/api/acknowledge", context -> acknowledge(access, acknowledger, context));
            });
    try {
      javalin.start(access.address().getHostAddress(), port);
    } catch (JavalinException e) {
      throw new CommandException(
          "the dashboard cannot listen on %s port %d (%s); choose another --port"
              .formatted(
                  access.address().getHostAddress(), port, CommandException.deepestMessage(e)));
    }
    return new WebServer(javalin, "http://" + access.urlHost() + ":" + javalin.port() + "/");
  }

  public String url() {
    return url;
  }

  private static void configure(JavalinConfig config, Access access, Api api) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.jetty.threadPool = new QueuedThreadPool(MOST_THREADS, FEWEST_THREADS);
    config.jetty.modifyServer(
        server -> server.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, server)));
    config.routes.before(context -> checkHost(access, context));
    config.routes.get("/", context -> Site.send("index.html", context));
    config.routes.get("/{file}", context -> Site.send(context.pathParam("file"), context));
    config.routes.get("/api/{name}", context -> sendData(access, api, context));
  }

  private static void checkHost(Access access, Context context) {
    HEADERS.forEach(context::header);
    if (!access.allowsHost(context.header("Host"))) {
      throw new ForbiddenResponse("The dashboard does not go by that name; see --allow-host.");
    }
  }

  /**
   * Another site's page cannot send JSON here without a preflight, which is never granted. Browsers
   * also say where a request comes from.
   */
  private static void acknowledge(
      Access access, Consumer<Acknowledgement> acknowledger, Context context) {
    checkToken(access, context);
    if (!"application/json".equals(context.header("Content-Type"))
        || !requireNonNullElse(context.header("Sec-Fetch-Site"), "same-origin")
            .equals("same-origin")) {
      throw new ForbiddenResponse("Only the dashboard's own page may acknowledge.");
    }
    try {
      Acknowledgement given =
          SingleObject.decode(
              JsonInput.toSingleObject(Acknowledgement.getClassSchema(), context.bodyAsBytes()),
              Acknowledgement.class);
      if (access.userHeader() != null) {
        given.setBy(requireNonNullElse(context.header(access.userHeader()), ""));
      }
      ChunkLimits.check(given);
      acknowledger.accept(given);
      context.status(204);
    } catch (BadRecordException e) {
      context.status(400).contentType("text/plain").result(e.detail());
    } catch (BrokerException e) {
      context.status(503).contentType("text/plain").result("Kafka did not take it");
    }
  }

  private static void checkToken(Access access, Context context) {
    if (!access.allowsAuthorization(context.header("Authorization"))) {
      context.header("WWW-Authenticate", "Bearer");
      throw new UnauthorizedResponse("The access token is missing or wrong.");
    }
  }

  private static void sendData(Access access, Api api, Context context) {
    checkToken(access, context);
    ObjectNode answer = api.answer(context.pathParam("name"), context);
    if (access.userHeader() != null) {
      answer
          .withObjectProperty("status")
          .put("user", requireNonNullElse(context.header(access.userHeader()), ""));
    }
    String json = answer.toString();
    context.contentType("application/json").result(json.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void close() {
    javalin.stop();
  }
}
