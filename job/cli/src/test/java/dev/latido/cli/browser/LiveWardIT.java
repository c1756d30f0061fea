package dev.latido.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.dashboard.Dashboard;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The whole path: a simulated device, the broker, the job, the dashboard and a browser. */
class LiveWardIT {
  private static final String ID = Browser.MARKUP + " ward 3/bed+7?#&%";

  /** The heart stops from 30 s to 40 s, and the device believes that it is 2099. */
  private final SimulatedDevice device =
      new SimulatedDevice(
          ID,
          Scenario.seeded(1).heartRate(72).variability(0).with(Episode.pause(30, 10)),
          Instant.parse("2099-01-01T00:00:00Z"));

  private int sentSeconds;

  @Test
  void aPauseAppearsAndStaysAndItsPatientOpens() throws IOException {
    try (Browser browser = Browser.start();
        DataFolder data = DataFolder.temporary();
        EmbeddedBroker broker = EmbeddedBroker.start(data.broker(), 0)) {
      // The device waits for the browser, which the job must not take for silence.
      LatidoSettings settings =
          LatidoSettings.of(
              Map.of(
                  "kafka.bootstrap-servers", broker.bootstrapServers(),
                  "kafka.partitions", "1",
                  "streams.end-after", "10m",
                  "streams.silent-after", "10m",
                  "ppg.publish-cleaned", "true"));
      KafkaCluster cluster = settings.kafka().cluster();
      try (LocalFlink unused = LocalJob.start(settings, data, note -> {});
          Dashboard dashboard =
              Dashboard.start(cluster, Access.loopback(), 0, Duration.ofMinutes(5));
          Publisher publisher = new Publisher(cluster)) {
        browser.open(dashboard.url());
        watchTheWard(browser, publisher);
        openThePatient(browser, publisher);
      }
    }
  }

  private void watchTheWard(Browser browser, Publisher publisher) {
    browser.awaitText("main", "No patients yet");
    sendUntil(28, publisher);
    browser.awaitText(".tile .value", "72");
    assertThat(browser.text(".tile h2")).isEqualTo(ID);
    assertThat(browser.text(".tile")).contains("ahead").doesNotContain("Asystole", "Stale");

    sendUntil(39, publisher);
    browser.awaitText(".tile .alert-line.high", "Asystole");
    assertThat(browser.text(".tile .alert-line.high .badge")).isEqualTo("High");
    assertThat(browser.text("#counts")).contains("1 high");

    sendUntil(70, publisher);
    browser.awaitText(".incident", "recovered");
    assertThat(browser.text("#counts")).contains("1 high");
    assertThat(browser.count("main img")).isZero();
  }

  private void openThePatient(Browser browser, Publisher publisher) {
    browser.element(".tile").click();
    browser.awaitText("h1", ID);
    long zeroNanos = System.nanoTime() - Duration.ofSeconds(sentSeconds).toNanos();
    browser.await(
        "every strip, with its marks",
        () -> {
          sendUntil(Duration.ofNanos(System.nanoTime() - zeroNanos).toSeconds(), publisher);
          return browser.pixels("ECG", 0) > 500
              && browser.pixels("ECG", 2) > 100
              && browser.pixels("Raw PPG", 0) > 500
              && browser.pixels("Cleaned PPG", 0) > 500
              && browser.pixels("Cleaned PPG", 2) > 100
              && browser.pixels("Acceleration", 2) > 100;
        });
    assertThat(browser.pixels("Heart rate", 0)).isGreaterThan(50);
    assertThat(browser.text("main")).containsPattern("\\d+ pairs, which differ by");

    browser.awaitText("summary.cleared.high", "Asystole");
    browser.element("summary.cleared.high").click();
    browser.await("the evidence", () -> browser.pixels("Pulse wave", 0) > 50);
    assertThat(browser.text("details[open]")).containsPattern("measured [\\d.]+ s, limit 4 s");
    assertThat(browser.count("main img")).isZero();
    assertThat(browser.errors()).isEmpty();
  }

  private void sendUntil(long seconds, Publisher publisher) {
    while (sentSeconds < seconds) {
      device.chunksUntil(++sentSeconds).forEach(publisher::send);
    }
    publisher.flush();
  }
}
