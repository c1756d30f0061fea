package dev.latido.cli.dashboard.cohort;

import static dev.latido.cli.dashboard.Records.minute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.Topic;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class CohortsTest {
  private static final Instant START = Instant.parse("2026-03-01T10:00:00Z");

  private final Cohorts cohorts = new Cohorts();

  @Test
  void theHighestRevisionHoldsInWhateverOrderItComes() {
    add(minute("all", START.plusSeconds(60), 0, 90));
    add(minute("all", START, 0, 60));
    add(minute("all", START, 2, 72));
    add(minute("all", START, 1, 66));

    assertThat(cohorts.json("all", false).get("windows").findValuesAsText("p50"))
        .containsExactly("72.0", "90.0");
    assertThat(cohorts.json("all", true).get("windows")).isEmpty();
  }

  @Test
  void keepsTheLatestWindowsOfBoundedlyManyCohorts() {
    for (int i = 0; i < 300; i++) {
      add(minute("all", START.plusSeconds(60L * i), 0, i));
      add(minute("cohort " + i, START, 0, 70));
    }

    assertThat(cohorts.json("all", false).get("windows").findValuesAsText("p50"))
        .hasSize(180)
        .endsWith("299.0");
    assertThat(cohorts.json("all", false).get("latest")).hasSize(200);
    assertThat(cohorts.json("all", false).get("full").asBoolean()).isTrue();
  }

  private void add(AggregateRecord record) {
    cohorts.accept(new TopicReader.Item(Topic.AGGREGATES, "", 0, null), record);
  }
}
