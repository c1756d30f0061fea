package dev.latido.cli.drill;

import dev.latido.cli.CommandException;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import dev.latido.schema.VitalsRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Everything that one run has committed, read as a careful consumer would. */
final class Published implements AutoCloseable {
  static final List<TopicSpec> TOPICS =
      TopicSpec.builtIn().stream()
          .filter(t -> !t.isInput() && !t.equals(Topic.STATUS.spec()) && t.schema() != null)
          .toList();

  private final TopicReader reader;
  private final Map<String, List<SpecificRecord>> records = new HashMap<>();
  private Instant latestVitals = Instant.EPOCH;
  private Instant lastHeard = Instant.now();

  Published(KafkaCluster cluster) {
    reader =
        TopicReader.of(
            cluster,
            TOPICS.stream().collect(Collectors.toMap(topic -> topic, topic -> Instant.EPOCH)));
  }

  void poll() {
    for (TopicReader.Item item : reader.poll(Duration.ofMillis(250))) {
      try {
        SpecificRecord record = reader.decode(item, SpecificRecord.class);
        of(item.spec()).add(record);
        lastHeard = Instant.now();
        if (record instanceof VitalsRecord vitals && vitals.getTime().isAfter(latestVitals)) {
          latestVitals = vitals.getTime();
        }
      } catch (BadRecordException e) {
        throw new CommandException("a record on " + item.spec().name() + " is damaged", e);
      }
    }
  }

  /** The device time of the newest committed vitals. */
  Instant latestVitals() {
    return latestVitals;
  }

  Instant lastHeard() {
    return lastHeard;
  }

  List<AlertRecord> alerts() {
    return of(Topic.ALERTS.spec()).stream().map(AlertRecord.class::cast).toList();
  }

  /**
   * How often each record counts. An alert counts once however often it was sent. Of a cohort's
   * window, which must have ended by {@code closedBy}, only the last revision counts, without its
   * number: how late data is grouped into revisions depends on the checkpoints.
   */
  Map<String, Integer> counts(TopicSpec topic, Instant closedBy) {
    Map<String, Integer> counts = new HashMap<>();
    Map<String, AggregateRecord> windows = new HashMap<>();
    Set<String> revisions = new HashSet<>();
    for (SpecificRecord record : of(topic)) {
      if (record instanceof AggregateRecord window && window.getCohort() != null) {
        String key = window.getCohort() + " " + window.getWindowStart() + " " + window.getWindowS();
        if (!revisions.add(key + " " + window.getRevision())) {
          counts.put("a second revision " + window.getRevision() + " of " + key, 1);
        }
        if (!window.getWindowStart().plusSeconds(window.getWindowS()).isAfter(closedBy)) {
          windows.put(key, AggregateRecord.newBuilder(window).setRevision(0).build());
        }
      } else {
        if (record instanceof AlertRecord alert) {
          // Whether the job was late differs between the runs.
          alert.setDelayed(false);
        }
        counts.merge(
            record.toString(),
            1,
            record instanceof AlertRecord || record instanceof IncidentRecord
                ? Math::max
                : Integer::sum);
      }
    }
    windows.values().forEach(window -> counts.put(window.toString(), 1));
    return counts;
  }

  private List<SpecificRecord> of(TopicSpec topic) {
    return records.computeIfAbsent(topic.name(), key -> new ArrayList<>());
  }

  @Override
  public void close() {
    reader.close();
  }
}
