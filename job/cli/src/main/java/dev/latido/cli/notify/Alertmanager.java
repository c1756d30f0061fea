package dev.latido.cli.notify;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an alert firing in Prometheus Alertmanager for each incident that waits for a person. A new
 * call has new labels, so it is routed anew.
 */
final class Alertmanager extends Receiver {
  /** Renewal also restores what an Alertmanager has lost in a restart. */
  private static final Duration RENEW_EVERY = Duration.ofSeconds(20);

  /** Long, so that an alert does not look resolved just because this process is down. */
  private static final Duration LAPSES_AFTER = Duration.ofHours(24);

  private final Map<String, String> headers;
  private final Map<String, Notification> firing = new HashMap<>();
  private Instant renewed = Instant.EPOCH;

  Alertmanager(URI url, @Nullable String authorization) {
    super(url);
    headers = authorization == null ? Map.of() : Map.of("Authorization", authorization);
  }

  @Override
  void deliver(Notification notification) throws IOException, InterruptedException {
    ArrayNode alerts = JsonNodeFactory.instance.arrayNode();
    Notification before = firing.get(notification.subject());
    if (before != null && !before.labels().equals(notification.labels())) {
      add(before, false, alerts);
    }
    if (notification.calling()
        || before != null
        || notification.subject().equals(Notification.JOB)) {
      add(notification, notification.calling(), alerts);
      post(alerts.toString().getBytes(StandardCharsets.UTF_8), headers);
    }
    recall(notification);
  }

  @Override
  void recall(Notification notification) {
    firing.compute(
        notification.subject(), (subject, before) -> notification.calling() ? notification : null);
  }

  @Override
  void keepUp() throws IOException, InterruptedException {
    if (!firing.isEmpty() && Instant.now().isAfter(renewed.plus(RENEW_EVERY))) {
      renewed = Instant.now();
      ArrayNode alerts = JsonNodeFactory.instance.arrayNode();
      firing.values().forEach(notification -> add(notification, true, alerts));
      post(alerts.toString().getBytes(StandardCharsets.UTF_8), headers);
    }
  }

  /** Its times are this machine's, since a device's clock may say anything. */
  private static void add(Notification notification, boolean fires, ArrayNode alerts) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    ObjectNode alert =
        alerts
            .addObject()
            .put("startsAt", now.toString())
            .put("endsAt", (fires ? now.plus(LAPSES_AFTER) : now).toString());
    notification.labels().forEach(alert.putObject("labels")::put);
    ObjectNode annotations = alert.putObject("annotations").put("summary", notification.summary());
    for (String field :
        List.of(
            "opened",
            "worst_value",
            "unit",
            "longest_s",
            "end_reason",
            "delayed",
            "acknowledged_by",
            "note")) {
      if (notification.data().hasNonNull(field)) {
        annotations.put(field, notification.data().get(field).asText());
      }
    }
  }
}
