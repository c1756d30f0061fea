package dev.latido.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;

/** Reads the output topics until a test has what it waits for. */
final class Topics implements AutoCloseable {
  /** Only ends a test that would otherwise hang. */
  private static final int MOST_POLLS = 1500;

  private final TopicReader reader;
  private final List<SpecificRecord> records = new ArrayList<>();
  final List<TopicReader.Item> items = new ArrayList<>();

  Topics(KafkaCluster cluster) {
    reader =
        TopicReader.fromStart(
            cluster,
            Arrays.stream(Topic.values())
                .filter(topic -> !topic.isInput() && topic != Topic.STATUS)
                .toList());
  }

  <T> List<T> all(Class<T> type) {
    return records.stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T> void await(Class<T> type, Predicate<T> wanted) throws BadRecordException {
    for (int polls = 0; all(type).stream().noneMatch(wanted); polls++) {
      assertThat(polls).as("polls for a %s", type.getSimpleName()).isLessThan(MOST_POLLS);
      poll();
    }
  }

  void awaitAlert(String patientId, String type) throws BadRecordException {
    await(AlertRecord.class, a -> a.getPatientId().equals(patientId) && a.getType().equals(type));
  }

  /** Waits for a patient's last minute, which is committed with their last beats or after them. */
  void awaitEnd(String patientId, long reportedSeconds) throws BadRecordException {
    await(AggregateRecord.class, any -> reportedSeconds(patientId) >= reportedSeconds);
    for (int polls = 0; reader.lag(Duration.ofSeconds(30)) > 0 && polls < MOST_POLLS; polls++) {
      poll();
    }
  }

  private long reportedSeconds(String patientId) {
    Map<Instant, Long> minutes = new HashMap<>();
    all(AggregateRecord.class).stream()
        .filter(minute -> patientId.equals(minute.getPatientId()))
        .forEach(minute -> minutes.put(minute.getWindowStart(), minute.getReportedS()));
    return minutes.values().stream().mapToLong(Long::longValue).sum();
  }

  private void poll() throws BadRecordException {
    for (TopicReader.Item item : reader.poll(Duration.ofMillis(100))) {
      items.add(item);
      if (item.topic() != Topic.FHIR) {
        records.add(reader.decode(item, SpecificRecord.class));
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
