package dev.latido.cli.dashboard.cohort;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.dashboard.feed.Subscription;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/** Each cohort's latest minutes and hours, at their highest revisions. Thread-safe. */
public final class Cohorts implements Subscription {
  static final int MOST_COHORTS = 200;
  static final int MOST_WINDOWS = 180;

  /** The topic also holds every patient's minutes, which must all be fetched to go further back. */
  private static final Duration BACK = Duration.ofHours(3);

  private static final Duration FORGET_AFTER = Duration.ofDays(2);
  private static final int MINUTE_SECONDS = 60;
  private static final int HOUR_SECONDS = 3600;

  /** By the length of the windows, then by cohort, then by start. */
  private final Map<Integer, Map<String, NavigableMap<Instant, AggregateRecord>>> windows =
      Map.of(MINUTE_SECONDS, new TreeMap<>(), HOUR_SECONDS, new TreeMap<>());

  @Override
  public Map<Topic, Instant> starts(Instant now) {
    return Map.of(Topic.AGGREGATES, now.minus(BACK));
  }

  @Override
  public boolean wants(String key) {
    return key.startsWith("cohort/");
  }

  @Override
  public synchronized void accept(TopicReader.Item item, SpecificRecord record) {
    if (!(record instanceof AggregateRecord window) || window.getCohort() == null) {
      return;
    }
    var cohorts = windows.get(window.getWindowS());
    if (cohorts == null
        || (cohorts.size() >= MOST_COHORTS && !cohorts.containsKey(window.getCohort()))) {
      return;
    }
    var series = cohorts.computeIfAbsent(window.getCohort(), name -> new TreeMap<>());
    series.merge(
        window.getWindowStart(),
        window,
        (held, offered) -> offered.getRevision() >= held.getRevision() ? offered : held);
    if (series.size() > MOST_WINDOWS) {
      series.pollFirstEntry();
    }
  }

  @Override
  public synchronized void sweep(Instant now) {
    Instant oldest = now.minus(FORGET_AFTER);
    for (var cohorts : windows.values()) {
      cohorts.values().removeIf(series -> series.lastKey().isBefore(oldest));
    }
  }

  /** The latest window of every cohort, and all the windows of one. */
  public synchronized ObjectNode json(String cohort, boolean hourly) {
    var cohorts = windows.getOrDefault(hourly ? HOUR_SECONDS : MINUTE_SECONDS, Map.of());
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("full", cohorts.size() >= MOST_COHORTS);
    ArrayNode latest = json.putArray("latest");
    cohorts.values().forEach(series -> latest.add(RecordJson.of(series.lastEntry().getValue())));
    ArrayNode chosen = json.putArray("windows");
    cohorts.getOrDefault(cohort, new TreeMap<>()).values().stream()
        .map(RecordJson::of)
        .forEach(chosen::add);
    return json;
  }
}
