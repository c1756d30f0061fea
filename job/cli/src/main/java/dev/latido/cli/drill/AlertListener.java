package dev.latido.cli.drill;

import dev.latido.cli.CommandException;
import dev.latido.cli.health.JobHealth;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.generic.IndexedRecord;

/** Reads the alerts and heartbeats as they come, and notes when each alert was first seen. */
final class AlertListener implements AutoCloseable {
  record Seen(AlertRecord alert, Instant time) {}

  private final Map<String, Seen> raised = new ConcurrentHashMap<>();
  private final JobHealth health = new JobHealth(Instant.now());
  private final CompletableFuture<Void> reading;
  private volatile boolean ending;

  AlertListener(KafkaCluster cluster) {
    TopicReader reader = TopicReader.fromStart(cluster, List.of(Topic.ALERTS, Topic.STATUS));
    reading = CompletableFuture.runAsync(() -> read(reader), work -> new Thread(work).start());
  }

  List<Seen> raised() {
    return List.copyOf(raised.values());
  }

  JobHealth.State state() {
    return health.judge(Instant.now()).state();
  }

  private void read(TopicReader reader) {
    try (reader) {
      while (!ending) {
        for (TopicReader.Item item : reader.poll(Duration.ofMillis(100))) {
          IndexedRecord record = reader.decode(item);
          if (record instanceof StatusRecord status) {
            health.add(status, item.timestampMillis());
          } else if (record instanceof AlertRecord alert && alert.getState().equals("RAISED")) {
            raised.putIfAbsent(alert.getAlertId(), new Seen(alert, Instant.now()));
          }
        }
      }
    } catch (BadRecordException e) {
      throw new CommandException("an alert or a heartbeat is damaged", e);
    }
  }

  @Override
  public void close() {
    ending = true;
    reading.join();
  }
}
