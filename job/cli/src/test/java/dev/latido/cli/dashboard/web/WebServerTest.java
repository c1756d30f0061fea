package dev.latido.cli.dashboard.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.cli.CommandException;
import dev.latido.cli.dashboard.Records;
import dev.latido.cli.dashboard.cohort.Cohorts;
import dev.latido.cli.dashboard.feed.FeedStatus;
import dev.latido.cli.dashboard.signal.Watches;
import dev.latido.cli.dashboard.ward.Patients;
import dev.latido.schema.Acknowledgement;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WebServerTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String BEARER = "Authorization: Bearer " + TOKEN + "\r\n";

  private static Api api;
  private static WebServer server;
  private static int port;

  @BeforeAll
  static void start() {
    Patients patients = new Patients(InstantSource.system(), Duration.ofSeconds(20));
    patients.add(Records.vitals("secret-bed", Instant.EPOCH, 70), 0);
    FeedStatus live = new FeedStatus(FeedStatus.State.LIVE, "", 0);
    api = new Api(patients, new Watches(), new Cohorts(), () -> live);
    server = WebServer.start(new Access(Access.LOOPBACK, List.of("ward.test"), TOKEN), 0, api);
    port = URI.create(server.url()).getPort();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void dataNeedsTheTokenAndThePageDoesNot() throws IOException {
    assertThat(get("/api/ward", "localhost", BEARER)).contains(" 200 ", "secret-bed");
    assertThat(get("/api/ward", "localhost", "")).contains(" 401 ").doesNotContain("secret-bed");
    assertThat(get("/api/ward", "localhost", BEARER.replace('f', 'e'))).contains(" 401 ");
    assertThat(get("/", "localhost", ""))
        .contains(" 200 ", "default-src 'none'", "no-store")
        .doesNotContain("unsafe-", "secret-bed");
  }

  @Test
  void onlyKnownHostNamesAreAnswered() throws IOException {
    assertThat(get("/api/ward", "Ward.Test:8443", BEARER)).contains(" 200 ");
    assertThat(get("/", "other.test", "")).contains(" 403 ");
    assertThat(get("/api/ward", "localhost.other.test", BEARER))
        .contains(" 403 ")
        .doesNotContain("secret-bed");
  }

  @Test
  void wrongQuestionsAreRefused() throws IOException {
    assertThat(get("/api/ward?page=two", "localhost", BEARER)).contains(" 400 ", "whole number");
    assertThat(get("/api/unknown", "localhost", BEARER)).contains(" 404 ");
    assertThat(get("/Access.class", "localhost", "")).contains(" 404 ");
    assertThat(get("/missing.js", "localhost", "")).contains(" 404 ");
  }

  @Test
  void aTakenPortIsNamed() {
    assertThatThrownBy(() -> WebServer.start(Access.loopback(), port, api))
        .isInstanceOf(CommandException.class)
        .hasMessageContainingAll("port " + port, "--port");
  }

  /** By hand, since Java's client will not send a Host header of the caller's choosing. */
  private static String get(String path, String host, String headers) throws IOException {
    try (Socket socket = new Socket(Access.loopback().address(), port)) {
      String request = "GET " + path + " HTTP/1.0\r\nHost: " + host + "\r\n" + headers + "\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void acknowledgingNeedsTheTokenAndTheOwnPageAndTakesTheProxysName() throws Exception {
    List<Acknowledgement> given = new CopyOnWriteArrayList<>();
    Access access = new Access(Access.LOOPBACK, List.of(), TOKEN).withUserHeader("X-User");
    try (WebServer writable = WebServer.start(access, 0, api, given::add)) {
      assertThat(post(writable, "Authorization", "Bearer wrong")).isEqualTo(401);
      assertThat(post(writable, "Sec-Fetch-Site", "cross-site")).isEqualTo(403);
      assertThat(post(writable, "Content-Type", "text/plain")).isEqualTo(403);
      assertThat(post(writable, "X-User", "")).isEqualTo(400);
      assertThat(given).isEmpty();
      assertThat(post(writable, "Sec-Fetch-Site", "same-origin")).isEqualTo(204);
    }
    assertThat(given).containsExactly(new Acknowledgement("p", "i", "from the proxy", null));
  }

  /** A good request, but for one header. */
  private static int post(WebServer to, String header, String value) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(to.url() + "api/acknowledge"))
            .header("Authorization", "Bearer " + TOKEN)
            .header("Content-Type", "application/json")
            .header("X-User", "from the proxy")
            .setHeader(header, value)
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    "{\"patient_id\":\"p\",\"incident_id\":\"i\",\"by\":\"typed\"}"))
            .build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
