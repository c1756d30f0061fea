package dev.latido.cli.browser;

import static dev.latido.cli.archive.TestArchive.incident;
import static dev.latido.cli.archive.TestArchive.verdict;
import static dev.latido.cli.archive.TestArchive.vitals;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Run;
import dev.latido.cli.archive.TestArchive;
import dev.latido.cli.dashboard.Dashboard;
import dev.latido.cli.dashboard.history.ArchiveQueries;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.Spread;
import dev.latido.schema.Waveform;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A patient of whom Kafka has nothing any more, with an id that would hurt as markup or as SQL. */
@Timeout(150)
class HistoryIT {
  private static final String ID = Browser.MARKUP + "' OR 1=1 --";
  private static final ZoneId ZONE = ZoneId.of("Europe/Madrid");
  private static final LocalDate DAY = LocalDate.of(2025, 6, 11);
  private static final Instant MIDNIGHT = DAY.atStartOfDay(ZONE).toInstant();

  @TempDir Path folder;

  @Test
  void aPastDayShowsWithItsStripsAndPrintsOnOnePage() throws Exception {
    TestArchive archive = new TestArchive(folder.resolve("archive"), ZONE.getId());
    fill(archive);
    try (Browser browser = Browser.start();
        EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      Run.ok(
          "topics",
          "create",
          "--bootstrap-servers",
          broker.bootstrapServers(),
          "--set=kafka.partitions=1");
      try (Dashboard dashboard =
          Dashboard.start(
              KafkaCluster.at(broker.bootstrapServers()),
              Access.loopback(),
              0,
              Duration.ofMinutes(1),
              List.of(),
              new ArchiveQueries(folder.resolve("archive"), archive.settings()))) {
        browser.open(dashboard.url() + "#history?day=" + DAY);
        browser.element("form.toolbar input").sendKeys(ID, Keys.ENTER);
        browser.awaitText(".facts", "In fibrillation\n1 h 0 min");
        assertThat(browser.text("h1")).isEqualTo("History: " + ID);
        assertThat(browser.text("main"))
            .contains("Worn\n20 h 0 min", "12 incidents")
            .doesNotContain("somebody else");
        browser.await("the strip", () -> browser.pixels("ECG", 0) > 300);
        assertThat(Stream.of("Heart rate", "Atrial fibrillation"))
            .allMatch(plot -> browser.pixels(plot, 0) > 100);
        browser.shoot("history");
        assertThat(browser.printedPages()).isEqualTo(1);

        String patient =
            dashboard.url() + "#history?id=" + URLEncoder.encode(ID, StandardCharsets.UTF_8);
        browser.open(patient + "&span=week&day=" + DAY.plusDays(3));
        browser.awaitText("thead", DAY.toString());
        browser.shoot("history-week");
        browser.open(patient + "&span=night&day=" + DAY);
        browser.awaitText("h2", "8 incidents");
        browser.open(patient + "&span=hours");
        browser.awaitText(".empty", "nothing of this patient");

        browser.open(dashboard.url() + "#population?by=weeks");
        browser.await("three weeks", () -> browser.pixels("Heart rate percentiles", 0) > 100);
        browser.shoot("population-weeks");
        assertThat(browser.errors()).isEmpty();
      }
    }
  }

  private static void fill(TestArchive archive) throws IOException {
    for (int second = 0; second < 20 * 3600; second += 2) {
      Instant time = MIDNIGHT.plusSeconds(second);
      archive.add(
          "vitals",
          vitals(
              ID,
              time,
              70 - 12 * Math.cos(second / 9000.0) + 3 * Math.sin(second / 50.0),
              96 + Math.sin(second / 700.0),
              14));
      if (second % 30 == 0) {
        archive.add(
            "rhythm",
            verdict(
                ID,
                time.plusSeconds(30),
                "ECG",
                second / 3600 == 3 ? "ATRIAL_FIBRILLATION" : "SINUS"));
      }
    }
    List<Float> wave =
        IntStream.range(0, 1250).mapToObj(i -> i < 700 && i % 110 == 0 ? 1f : 0f).toList();
    for (int hour = 0; hour < 12; hour++) {
      Instant time = MIDNIGHT.plusSeconds(3600L * hour + 60);
      archive.add("incidents", incident(ID, "i" + hour, time, 1));
      archive.add("incidents", incident(ID, "i" + hour, time, 2));
      archive.add(
          "alerts",
          AlertRecord.newBuilder()
              .setPatientId(ID)
              .setAlertId("i" + hour)
              .setTime(time)
              .setOnset(time.minusSeconds(4))
              .setType("ASYSTOLE")
              .setState("RAISED")
              .setPriority("HIGH")
              .setKind("PHYSIOLOGICAL")
              .setDelayed(false)
              .setEcg(new Waveform(time, 125.0, wave))
              .setPpg(new Waveform(time, 125.0, wave))
              .build());
    }
    IncidentRecord another = incident("other", "x", MIDNIGHT, 1);
    another.setNote("somebody else");
    archive.add("incidents", another);
    for (int hour = 1; hour < 21 * 24; hour++) {
      Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).minusSeconds(3600L * hour);
      double rate = 70 + 8 * Math.sin(hour * Math.PI / 12);
      archive.add(
          "aggregates",
          AggregateRecord.newBuilder()
              .setCohort("all")
              .setWindowStart(start)
              .setWindowS(3600)
              .setRevision(0)
              .setReportedS(3600)
              .setSpo2UnderLimitS(0)
              .setAlerts(0)
              .setPatientsReporting(12L)
              .setHeartRateBpm(
                  new Spread(40.0, rate, 120.0, rate - 20, rate - 8, rate, rate + 8, rate + 20))
              .build());
    }
    archive.flush();
  }
}
