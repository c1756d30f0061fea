package dev.latido.cli.notify;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Somewhere that notifications go. One thread uses it. */
@API(status = API.Status.INTERNAL)
public abstract sealed class Receiver permits Webhook, Alertmanager {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final HttpClient client;
  private final URI url;

  Receiver(URI url) {
    this.url = url;
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
  }

  /** Signs with a secret in the Standard Webhooks form, {@code whsec_} and Base64. */
  public static Receiver webhook(URI url, String secret) {
    return new Webhook(url, secret);
  }

  /** Sends {@code authorization}, if there is one, as that header. */
  public static Receiver alertmanager(URI url, @Nullable String authorization) {
    return new Alertmanager(
        URI.create(url.toString().replaceFirst("(/api/v2/alerts)?/*$", "") + "/api/v2/alerts"),
        authorization);
  }

  /** Returns once the receiver has taken it. */
  abstract void deliver(Notification notification) throws IOException, InterruptedException;

  /** Notes one that was delivered before this process began. */
  void recall(Notification notification) {}

  /** Called every second or so. */
  void keepUp() throws IOException, InterruptedException {}

  /** The same in every run, and different for every receiver. */
  final String identity() {
    return UUID.nameUUIDFromBytes(url.toString().getBytes(StandardCharsets.UTF_8)).toString();
  }

  final void post(byte[] json, Map<String, String> headers)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(json));
    headers.forEach(request::header);
    // The body is left unread, since one that never ends would hold this thread.
    HttpResponse<InputStream> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    response.body().close();
    if (response.statusCode() / 100 != 2) {
      throw new IOException("it answered with status " + response.statusCode());
    }
  }

  /** Leaves out the path, which may be a secret. */
  @Override
  public final String toString() {
    return url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }
}
