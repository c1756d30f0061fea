package dev.latido.cli.notify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Latido;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.function.Predicate;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code latido notify} as a process of its own, with no job. */
@Timeout(180)
class NotifyIT {
  private static final byte[] KEY =
      "a key of at least twenty-four bytes".getBytes(StandardCharsets.UTF_8);

  @TempDir private Path folder;
  private Process notify;
  private Publisher publisher;

  @AfterEach
  void kill() throws InterruptedException {
    if (notify != null) {
      notify.destroyForcibly().waitFor();
    }
  }

  @Test
  void nothingIsLostWhenNotifyAndAReceiverFailInTurn() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("broker"), 0);
        TopicAdmin admin = new TopicAdmin(KafkaCluster.at(broker.bootstrapServers()));
        Publisher opened = new Publisher(KafkaCluster.at(broker.bootstrapServers()));
        Inbox failing = new Inbox();
        Inbox steady = new Inbox()) {
      publisher = opened;
      admin.createMissing(new TopicAdmin.Layout(1, 1, Duration.ofDays(7), Duration.ofDays(7)));
      start(broker, failing, steady);
      publish("a", 1, "HIGH");
      publish("low", 1, "LOW");
      assertSigned(failing.await(is("a_1")));

      failing.refuses = body -> body.contains("\"incident_id\":\"a\"");
      publish("a", 2, "HIGH");
      publish("a", 3, "HIGH");
      publish("b", 1, "HIGH");
      failing.await(is("b_1"));
      failing.shut();
      publish("b", 2, "HIGH");
      steady.await(is("b_2"));
      // With no job there is no heartbeat. By then the offsets have been committed, too.
      assertThat(
              steady
                  .await(post -> post.body().contains("job.failing"))
                  .json()
                  .at("/data/priority")
                  .asText())
          .isEqualTo("HIGH");

      kill();
      publish("a", 4, "HIGH");
      failing.refuses = body -> false;
      start(broker, failing, steady);
      steady.await(is("a_4"));
      failing.open();
      failing.await(is("a_4"));
      failing.await(is("b_2"));

      for (Inbox inbox : List.of(failing, steady)) {
        assertThat(
                inbox.taken.stream()
                    .map(NotifyIT::idOf)
                    .filter(id -> !id.startsWith("job"))
                    .distinct())
            .hasSize(6)
            .containsSubsequence("a_1", "a_2", "a_3", "a_4")
            .containsSubsequence("b_1", "b_2");
      }
      assertThat(steady.taken).filteredOn(is("a_1")).hasSize(1);
    }
  }

  private void start(EmbeddedBroker broker, Inbox first, Inbox second) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Latido.class.getName(),
            "notify",
            "--bootstrap-servers=" + broker.bootstrapServers(),
            "--webhook=" + first.url(),
            "--webhook=" + second.url());
    builder
        .environment()
        .put("LATIDO_WEBHOOK_SECRET", "whsec_" + Base64.getEncoder().encodeToString(KEY));
    notify = builder.redirectError(folder.resolve("notify.err").toFile()).start();
    assertThat(notify.inputReader(StandardCharsets.UTF_8).readLine()).isEqualTo("ready");
  }

  private void publish(String id, int sequence, String priority) {
    IncidentRecord incident =
        IncidentRecord.newBuilder()
            .setPatientId("p")
            .setIncidentId(id)
            .setSequence(sequence)
            .setState(sequence == 1 ? "OPENED" : "UPDATED")
            .setTime(Instant.EPOCH)
            .setOpened(Instant.EPOCH)
            .setPriority(priority)
            .setType("ASYSTOLE")
            .setKind("PHYSIOLOGICAL")
            .setAlerts(sequence)
            .setActive(true)
            .setCalling(true)
            .setCalls(1)
            .setDelayed(false)
            .setCohorts(List.of())
            .build();
    publisher.send(Topic.INCIDENTS, "p", SingleObject.encode(incident));
    publisher.flush();
  }

  private static String idOf(Inbox.Post post) {
    return post.headers().getFirst("webhook-id");
  }

  private static Predicate<Inbox.Post> is(String id) {
    return post -> idOf(post).equals(id);
  }

  private static void assertSigned(Inbox.Post post) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(KEY, "HmacSHA256"));
    String signed =
        String.join(".", idOf(post), post.headers().getFirst("webhook-timestamp"), post.body());
    assertThat(post.headers().getFirst("webhook-signature"))
        .isEqualTo(
            "v1,"
                + Base64.getEncoder()
                    .encodeToString(mac.doFinal(signed.getBytes(StandardCharsets.UTF_8))));
  }
}
