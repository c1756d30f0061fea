package dev.latido.cli.dashboard;

import dev.latido.cli.dashboard.feed.Subscription;
import dev.latido.cli.health.JobHealth;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Reads the job's heartbeats. */
record HeartbeatSubscription(JobHealth health) implements Subscription {
  @Override
  public Map<Topic, Instant> starts(Instant now) {
    return Map.of(Topic.STATUS, now.minus(JobHealth.SILENT_AFTER));
  }

  @Override
  public void accept(TopicReader.Item item, SpecificRecord record) {
    if (record instanceof StatusRecord status) {
      health.add(status, Math.min(item.timestampMillis(), System.currentTimeMillis()));
    }
  }
}
