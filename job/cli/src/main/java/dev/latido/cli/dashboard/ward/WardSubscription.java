package dev.latido.cli.dashboard.ward;

import dev.latido.cli.dashboard.feed.Subscription;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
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
  private final Function<Instant, Map<Topic, Instant>> starts;
  private Instant nextSweep = Instant.now().plus(SWEEP_EVERY);

  private WardSubscription(Patients patients, Function<Instant, Map<Topic, Instant>> starts) {
    this.patients = patients;
    this.starts = starts;
  }

  /** Reads every alert that the broker still has, since the oldest may still be open. */
  public static Subscription alerts(Patients patients) {
    return new WardSubscription(patients, now -> Map.of(Topic.ALERTS, Instant.EPOCH));
  }

  public static Subscription readings(Patients patients) {
    return new WardSubscription(
        patients,
        now ->
            Map.of(
                Topic.VITALS,
                now.minus(VITALS_BACK),
                Topic.LATE_POTENTIALS,
                now.minus(STUDIES_BACK)));
  }

  public static Subscription incidents(Patients patients) {
    return new WardSubscription(patients, now -> Map.of(Topic.INCIDENTS, Instant.EPOCH));
  }

  /** What devices have said in the last day, and what was rejected in the last minutes. */
  public static Subscription devices(Patients patients) {
    return new WardSubscription(
        patients,
        now ->
            Map.of(
                Topic.DEVICES,
                now.minus(Duration.ofDays(1)),
                Topic.REJECTED,
                now.minus(VITALS_BACK)));
  }

  @Override
  public Map<Topic, Instant> starts(Instant now) {
    return starts.apply(now);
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
