package dev.latido.cli.dashboard.signal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.cli.dashboard.feed.Subscription;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;

/**
 * The waveforms and marks of the patients whom someone is looking at. With nobody watched, their
 * topics are not read at all. Nothing is kept for a browser: it says what it has. Thread-safe.
 */
public final class Watches implements Subscription {
  static final int MOST_WATCHED = 16;

  /** A strip, and the time that its marks wait for a cluster's checkpoint. */
  private static final Duration STRIP = Duration.ofSeconds(25);

  /** As far as the trends reach. */
  private static final Duration COURSE = Duration.ofMinutes(30);

  /** How much of each topic is kept, and so how far back it is read when a patient is opened. */
  private static final Map<Topic, Duration> KEPT =
      Map.of(
          Topic.ECG,
          STRIP,
          Topic.PPG,
          STRIP,
          Topic.ACCELEROMETER,
          STRIP,
          Topic.CLEANED_PPG,
          STRIP,
          Topic.BEATS,
          STRIP,
          Topic.PULSES,
          STRIP,
          Topic.RHYTHM,
          COURSE,
          Topic.PAIRS,
          Duration.ofMinutes(1),
          Topic.COHERENCE,
          Duration.ofMinutes(5));

  private static final Duration UNWATCHED_AFTER = Duration.ofSeconds(20);

  /** A page asks each second, so a watch this idle can give its place to another. */
  private static final Duration IDLE_AFTER = Duration.ofSeconds(3);

  private static final class Watch {
    final Map<String, RecentRecords> tracks = new TreeMap<>();
    Instant asked = Instant.EPOCH;
  }

  private final Map<String, Watch> watches = new HashMap<>();
  private final List<TopicSpec> measures;
  private long version;

  /** Starts above any cursor that a page may have from a dashboard that ran before. */
  private long sequence = System.currentTimeMillis() * 1000;

  public Watches() {
    this(List.of());
  }

  /** Also follows these topics of extensions. */
  public Watches(List<TopicSpec> measures) {
    this.measures = measures;
  }

  /** Watches a patient, and returns what came after {@code cursor}. Empty if there is no room. */
  public synchronized Optional<ObjectNode> since(String patientId, long cursor, Instant now) {
    if (!watches.containsKey(patientId)) {
      if (watches.size() >= MOST_WATCHED) {
        dropUnaskedSince(now.minus(IDLE_AFTER));
      }
      if (watches.size() >= MOST_WATCHED) {
        return Optional.empty();
      }
      version++;
    }
    Watch watch = watches.computeIfAbsent(patientId, id -> new Watch());
    watch.asked = now;
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("cursor", sequence);
    ObjectNode topics = json.putObject("topics");
    watch.tracks.forEach((topic, track) -> track.copyAfter(cursor, topics.putArray(topic)));
    return Optional.of(json);
  }

  @Override
  public synchronized Map<Topic, Instant> starts(Instant now) {
    Map<Topic, Instant> starts = new EnumMap<>(Topic.class);
    if (!watches.isEmpty()) {
      KEPT.forEach((topic, kept) -> starts.put(topic, now.minus(kept)));
    }
    return starts;
  }

  @Override
  public synchronized Map<TopicSpec, Instant> allStarts(Instant now) {
    Map<TopicSpec, Instant> starts = Subscription.super.allStarts(now);
    if (!watches.isEmpty()) {
      measures.forEach(topic -> starts.put(topic, now.minus(COURSE)));
    }
    return starts;
  }

  @Override
  public synchronized long version() {
    return version;
  }

  @Override
  public synchronized boolean wants(String key) {
    return watches.containsKey(key);
  }

  @Override
  public void accept(TopicReader.Item item, SpecificRecord record) throws BadRecordException {
    if (item.topic().schema().equals(Optional.of(record.getSchema()))) {
      add(item, DrawableRecords.of(record), KEPT.getOrDefault(item.topic(), STRIP));
    }
  }

  @Override
  public void acceptMeasure(TopicReader.Item item, IndexedRecord record) {
    add(item, RecordJson.of(record), COURSE);
  }

  private synchronized void add(TopicReader.Item item, ObjectNode record, Duration kept) {
    String json = record.put("published_ms", item.timestampMillis()).toString();
    Watch watch = watches.get(item.key());
    if (watch != null) {
      watch
          .tracks
          .computeIfAbsent(item.spec().name(), topic -> new RecentRecords(kept))
          .add(item.timestampMillis(), json, ++sequence);
    }
  }

  @Override
  public synchronized void sweep(Instant now) {
    if (dropUnaskedSince(now.minus(UNWATCHED_AFTER)) && watches.isEmpty()) {
      version++;
    }
  }

  private boolean dropUnaskedSince(Instant time) {
    return watches.values().removeIf(watch -> watch.asked.isBefore(time));
  }
}
