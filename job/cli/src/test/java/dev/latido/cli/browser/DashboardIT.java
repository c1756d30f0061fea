package dev.latido.cli.browser;

import static dev.latido.cli.dashboard.Records.alert;
import static dev.latido.cli.dashboard.Records.minute;
import static dev.latido.cli.dashboard.Records.vitals;
import static java.time.temporal.ChronoUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.dashboard.Dashboard;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.schema.SingleObject;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The dashboard of 10,000 patients, whose records were all published before it started. */
class DashboardIT {
  private static final Duration STALE_AFTER = Duration.ofMinutes(3);
  private static final String TOKEN = "0123456789abcdef0123";

  @TempDir private static Path folder;
  private static Browser browser;
  private static EmbeddedBroker broker;
  private static KafkaCluster cluster;
  private static Dashboard dashboard;
  private static final Thread heartbeat = new Thread(DashboardIT::beat);

  @BeforeAll
  static void start() {
    browser = Browser.start();
    broker = EmbeddedBroker.start(folder, 0);
    cluster = KafkaCluster.at(broker.bootstrapServers());
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.createMissing(new TopicAdmin.Layout(1, 1, Duration.ofDays(7), Duration.ofDays(7)));
    }
    Instant now = Instant.now();
    Instant yesterday = now.minus(Duration.ofDays(1));
    try (var publisher =
        new KafkaProducer<>(
            cluster.clientProperties(Map.of()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      SpecificRecord silent = alert("silent", AlertType.DEVICE_SILENT, "a", "RAISED");
      send(publisher, Topic.ALERTS, "silent", silent, yesterday);
      SpecificRecord asystole = alert("p9000", AlertType.ASYSTOLE, "b", "RAISED");
      send(publisher, Topic.ALERTS, "p9000", asystole, now);
      send(publisher, Topic.VITALS, "quiet", vitals("quiet", now, 55), now.minusSeconds(200));
      for (int i = 2; i < 10_000; i++) {
        String id = String.format(Locale.ROOT, "p%04d", i);
        send(publisher, Topic.VITALS, id, vitals(id, now, 70), now);
      }
      for (int back = 3; back > 0; back--) {
        Instant start = now.truncatedTo(MINUTES).minus(back, MINUTES);
        for (String cohort : List.of("all", Browser.MARKUP)) {
          String key = "cohort/60/" + start + "/" + cohort;
          send(publisher, Topic.AGGREGATES, key, minute(cohort, start, 0, 70 + back), now);
        }
      }
      publisher.flush();
    }
    heartbeat.start();
    dashboard = Dashboard.start(cluster, Access.loopback(), 0, STALE_AFTER);
    browser.open(dashboard.url());
    browser.awaitText("main", "10,000 patients");
  }

  /** Stands in for the job's, until it is interrupted. */
  private static void beat() {
    try (var publisher =
        new KafkaProducer<>(
            cluster.clientProperties(Map.of()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      while (true) {
        send(
            publisher,
            Topic.STATUS,
            "0",
            new StatusRecord(0, 1, Instant.now(), 0L, List.of(), 0L, 0L, List.of()),
            Instant.now());
        Thread.sleep(1000);
      }
    } catch (InterruptedException e) {
      // The tests are over.
    }
  }

  private static void send(
      Producer<String, byte[]> to, Topic topic, String key, SpecificRecord what, Instant at) {
    var unused =
        to.send(
            new ProducerRecord<>(
                cluster.nameOf(topic), null, at.toEpochMilli(), key, SingleObject.encode(what)));
  }

  @AfterAll
  static void stop() throws InterruptedException {
    heartbeat.interrupt();
    heartbeat.join();
    if (browser != null) {
      browser.close();
    }
    if (dashboard != null) {
      dashboard.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void earlierAlertsComeFirstThenStaleValuesThenTheRest() {
    browser.open(dashboard.url());
    browser.awaitText(".tile", "Device silent");

    assertThat(browser.texts(".tile h2")).startsWith("p9000", "silent", "quiet", "p0002");
    assertThat(browser.texts(".tile.stale h2")).containsExactly("silent", "quiet");
    List<String> tiles = browser.texts(".tile");
    assertThat(tiles.get(0)).contains("High", "Asystole", "70", "Sensor off");
    assertThat(tiles.get(1)).contains("Medium", "No vitals");
    assertThat(tiles.get(2)).contains("Stale", "55");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theKeyboardPagesSearchesOpensAndReturns() {
    browser.open(dashboard.url());
    browser.awaitText("main", "Page 1 of 417");

    browser.press("/", Keys.TAB, Keys.TAB, Keys.ENTER);
    browser.awaitText("main", "Page 2 of 417");
    browser.press("/", "P432");
    browser.awaitText("main", "10 of 10,000 patients");
    browser.press(Keys.TAB, Keys.TAB);
    assertThat(browser.text(":focus h2")).isEqualTo("p4321");
    browser.press(Keys.ENTER);
    browser.awaitText(".vitals.large", "70");
    assertThat(browser.text("h1:focus")).isEqualTo("p4321");

    browser.press(Keys.ESCAPE);
    browser.awaitText("main", "10 of 10,000 patients");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void eachCohortHasItsPercentilesAndItsNameStaysText() {
    browser.open(dashboard.url() + "#population");
    browser.awaitText("table", "71 (61–81)");
    assertThat(browser.texts("table a")).containsExactly(Browser.MARKUP, "all");

    browser.element("table a").click();
    browser.awaitText("main h2", Browser.MARKUP);
    assertThat(browser.pixels("Heart rate percentiles", 0)).isGreaterThan(50);
    assertThat(browser.count("main img")).isZero();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aTokenIsAskedForAndALostDashboardIsPlain() {
    Access access = new Access(Access.LOOPBACK, List.of(), TOKEN);
    try (Dashboard guarded = Dashboard.start(cluster, access, 0, STALE_AFTER)) {
      browser.open(guarded.url());
      browser.awaitText("dialog", "needs its access token");
      browser.press("guess", Keys.ENTER);
      browser.awaitText("dialog", "That token is wrong");
      assertThat(browser.count(".tile")).isZero();
      browser.press(TOKEN, Keys.ENTER);
      browser.awaitText(".tile", "Asystole");
    }
    browser.awaitText("#banner", "No connection to the dashboard");
    assertThat(browser.count("body.untrusted")).isOne();
  }

  @Test
  void aLostBrokerIsPlainUntilItIsBack() {
    int port = URI.create("//" + broker.bootstrapServers()).getPort();
    browser.open(dashboard.url());
    browser.awaitText("#link", "Live");

    broker.close();
    try {
      browser.awaitText("#banner", "No connection to Kafka");
      assertThat(browser.count("body.untrusted")).isOne();
    } finally {
      broker = EmbeddedBroker.start(folder, port);
    }
    browser.awaitText("#link", "Live");
    assertThat(browser.text("#banner")).isEmpty();
  }
}
