package dev.latido.cli.notify;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.UsageException;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Posts each notification as JSON, signed as Standard Webhooks 1.0 has it. */
final class Webhook extends Receiver {
  private static final String ALGORITHM = "HmacSHA256";
  private static final int LEAST_SECRET_BYTES = 24;

  private final Mac mac;

  Webhook(URI url, String secret) {
    super(url);
    try {
      byte[] key = Base64.getDecoder().decode(secret.replaceFirst("^whsec_", ""));
      if (key.length < LEAST_SECRET_BYTES) {
        throw new IllegalArgumentException();
      }
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
    } catch (IllegalArgumentException | GeneralSecurityException e) {
      throw new UsageException(
          "the webhook's secret must be whsec_ and 24 or more bytes in Base64; make one with: echo whsec_$(openssl rand -base64 32)");
    }
  }

  @Override
  void deliver(Notification notification) throws IOException, InterruptedException {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", notification.type())
            .put("timestamp", notification.time().toString());
    String body = json.set("data", notification.data()).toString();
    String id = notification.subject() + "_" + notification.sequence();
    long seconds = Instant.now().getEpochSecond();
    post(
        body.getBytes(StandardCharsets.UTF_8),
        Map.of(
            "webhook-id",
            id,
            "webhook-timestamp",
            Long.toString(seconds),
            "webhook-signature",
            signature(id, seconds, body)));
  }

  String signature(String id, long seconds, String body) {
    return "v1,"
        + Base64.getEncoder()
            .encodeToString(
                mac.doFinal((id + "." + seconds + "." + body).getBytes(StandardCharsets.UTF_8)));
  }
}
