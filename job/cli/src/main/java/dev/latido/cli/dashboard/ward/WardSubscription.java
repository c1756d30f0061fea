package dev.latido.cli.dashboard.ward;

import dev.latido.cli.dashboard.feed.Subscription;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Fills the ward. Alerts are read apart from the rest, so that they never queue behind vitals. */
public final class WardSubscription implements Subscription {
  /** The start of a trend, and under two million records for 10,000 patients. */
  private static final Duration VITALS_BACK = Duration.ofMinutes(5);

  /** Several times the usual interval between studies. */
  private static final Duration STUDIES_BACK = Duration.ofHours(2);

  /** Long enough for the first vitals to be read, so that old alerts find their patients. */
  private static final Duration SWEEP_EVERY = Duration.ofSeconds(15);

  private final Patients patients;
  private final boolean alerts;
  private Instant nextSweep = Instant.now().plus(SWEEP_EVERY);

  private WardSubscription(Patients patients, boolean alerts) {
    this.patients = patients;
    this.alerts = alerts;
  }

  /** Reads every alert that the broker still has, since the oldest may still be open. */
  public static Subscription alerts(Patients patients) {
    return new WardSubscription(patients, true);
  }

  public static Subscription readings(Patients patients) {
    return new WardSubscription(patients, false);
  }

  @Override
  public Map<Topic, Instant> starts(Instant now) {
    return alerts
        ? Map.of(Topic.ALERTS, Instant.EPOCH)
        : Map.of(
            Topic.VITALS, now.minus(VITALS_BACK), Topic.LATE_POTENTIALS, now.minus(STUDIES_BACK));
  }

  @Override
  public void accept(TopicReader.Item item, SpecificRecord record) {
    patients.add(record, item.timestampMillis());
  }

  @Override
  public void sweep(Instant now) {
    if (now.isAfter(nextSweep)) {
      patients.forgetThoseWhoLeft(now);
      nextSweep = now.plus(SWEEP_EVERY);
    }
  }
}
