package dev.latido.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latido.cli.dashboard.Dashboard;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.cli.notify.Inbox;
import dev.latido.cli.notify.Notifier;
import dev.latido.cli.notify.Receiver;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** From a pause, through the job, notify and a real Alertmanager, to a pager and back. */
@Timeout(150)
class PagingIT {
  private final SimulatedDevice device =
      new SimulatedDevice(
          "bed-1", Scenario.seeded(1).with(Episode.pause(20, 8)), Instant.now().minusSeconds(50));

  @TempDir private Path folder;

  @Test
  void aPausePagesUntilANurseAcknowledgesIt() throws Exception {
    Optional<File> program = Browser.onPath("prometheus-alertmanager", "alertmanager");
    assumeTrue(program.isPresent(), "Alertmanager is not on the PATH");
    try (Browser browser = Browser.start();
        DataFolder data = DataFolder.temporary();
        EmbeddedBroker broker = EmbeddedBroker.start(data.broker(), 0);
        Inbox pager = new Inbox()) {
      LatidoSettings settings =
          LatidoSettings.of(
              Map.of(
                  "kafka.bootstrap-servers",
                  broker.bootstrapServers(),
                  "kafka.partitions",
                  "1",
                  "streams.silent-after",
                  "10m"));
      KafkaCluster cluster = settings.kafka().cluster();
      String address = "127.0.0.1:" + EmbeddedBroker.freePort(0);
      Process alertmanager = startAlertmanager(program.get(), address, pager);
      try (LocalFlink unused = LocalJob.start(settings, data, note -> {});
          Dashboard dashboard =
              Dashboard.start(cluster, Access.loopback(), 0, Duration.ofMinutes(5));
          Publisher publisher = new Publisher(cluster)) {
        Notifier notifier =
            new Notifier(
                cluster,
                Receiver.alertmanager(URI.create("http://" + address), null),
                any -> true,
                false,
                note -> {});
        Thread notifying = new Thread(notifier);
        notifying.start();
        try {
          for (int second = 1; second <= 50; second++) {
            device.chunksUntil(second).forEach(publisher::send);
          }
          publisher.flush();
          browser.open(dashboard.url());
          pageAndAcknowledge(browser, pager);
        } finally {
          notifier.stop();
          notifying.join();
        }
      } finally {
        alertmanager.destroyForcibly().waitFor();
      }
    }
  }

  private static void pageAndAcknowledge(Browser browser, Inbox pager) throws InterruptedException {
    JsonNode page = pager.await(asystole("firing")).json();
    assertThat(page.at("/commonLabels/patient_id").asText()).isEqualTo("bed-1");
    assertThat(page.at("/commonLabels/priority").asText()).isEqualTo("HIGH");

    browser.awaitText(".incident", "recovered");
    assertThat(browser.text("#sound")).isEqualTo("Sound is off");
    browser.element(".incident button").click();
    browser.await("the sound", () -> browser.count("#sound[data-sounding=true]") == 1);
    assertThat(pager.taken).noneMatch(asystole("resolved"));
    browser.press("Night nurse", Keys.TAB, Browser.MARKUP, Keys.ENTER);

    JsonNode resolution = pager.await(asystole("resolved")).json();
    assertThat(resolution.get("commonLabels")).isEqualTo(page.get("commonLabels"));
    assertThat(resolution.at("/commonAnnotations/acknowledged_by").asText())
        .isEqualTo("Night nurse");
    browser.await("silence", () -> browser.count("#sound[data-sounding=false]") == 1);
    browser.element("a[href='#incidents']").click();
    browser.awaitText(".incident", "acknowledged by Night nurse");
    assertThat(browser.text(".incident")).contains("Closed", Browser.MARKUP);
    assertThat(browser.errors()).isEmpty();
  }

  private static Predicate<Inbox.Post> asystole(String status) {
    return post ->
        post.json().at("/commonLabels/alertname").asText().equals("ASYSTOLE")
            && post.json().get("status").asText().equals(status);
  }

  /** With the routes that deploy/ ships, and the pager as the ward's receiver. */
  private Process startAlertmanager(File program, String address, Inbox pager) throws IOException {
    String routes =
        Files.readString(
                Path.of(System.getProperty("latido.root"), "deploy/monitoring/alertmanager.yml"))
            .replace(
                "- name: ward", "- {name: ward, webhook_configs: [{url: '" + pager.url() + "'}]}");
    return new ProcessBuilder(
            program.toString(),
            "--config.file=" + Files.writeString(folder.resolve("routes.yml"), routes),
            "--storage.path=" + folder,
            "--web.listen-address=" + address,
            "--cluster.listen-address=")
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("alertmanager.log").toFile())
        .start();
  }
}
